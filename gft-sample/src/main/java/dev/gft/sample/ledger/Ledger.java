package dev.gft.sample.ledger;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** Accounts in cents, none of which may be overdrawn. */
public class Ledger {
    /** The account does not exist. */
    public static final class NoSuchAccount extends Exception {
        private static final long serialVersionUID = 1L;
    }

    /** The account holds less than the amount. */
    public static final class NotCovered extends Exception {
        private static final long serialVersionUID = 1L;
    }

    private final Map<String, Long> balances = new TreeMap<>();
    private long paidIn;

    public void open(String account, long cents) {
        balances.merge(account, cents, Long::sum);
        paidIn += cents;
    }

    public void transfer(String from, String to, long cents) throws NoSuchAccount, NotCovered {
        if (!balances.containsKey(from) || !balances.containsKey(to)) {
            throw new NoSuchAccount();
        }
        if (balance(from) < cents) {
            throw new NotCovered();
        }
        balances.put(from, balance(from) - cents);
        balances.put(to, balance(to) + cents);
    }

    public long balance(String account) {
        return balances.getOrDefault(account, 0L);
    }

    public Map<String, Long> balances() {
        return Collections.unmodifiableMap(balances);
    }

    public long paidIn() {
        return paidIn;
    }
}
