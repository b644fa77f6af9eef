/** All that differs between databases, behind {@link dev.gft.internal.dialect.Dialect}. Each database has a sub-package. */
@NullMarked
package dev.gft.internal.dialect;

import org.jspecify.annotations.NullMarked;
