package dev.gft.testing;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs a test once for each {@link Db}. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@EnumSource(Db.class)
public @interface OnEveryDb {}
