package dev.gft.testing;

import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.ParameterizedTest;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Runs a test once for each {@link Db}. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@EnumSource(Db.class)
public @interface OnEveryDb {}
