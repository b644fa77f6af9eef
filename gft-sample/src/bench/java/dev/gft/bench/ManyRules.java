package dev.gft.bench;

import dev.gft.junit.GeneralizedTest;
import dev.gft.junit.TestRepository;

/** Twenty-four rules that all do the same, since only their number matters. */
abstract class ManyRules extends TestRepository {
    private void check(ScaleBench.Item item) {
        ScaleBench.priceIsBooked(dataSource(), item);
    }

    @GeneralizedTest
    void rule1(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule2(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule3(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule4(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule5(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule6(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule7(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule8(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule9(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule10(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule11(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule12(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule13(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule14(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule15(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule16(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule17(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule18(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule19(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule20(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule21(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule22(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule23(ScaleBench.Item item) {
        check(item);
    }

    @GeneralizedTest
    void rule24(ScaleBench.Item item) {
        check(item);
    }
}
