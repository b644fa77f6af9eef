/** MariaDB, through its own driver or MySQL's. Triggers write keys to a log table. */
@NullMarked
package dev.gft.internal.dialect.mariadb;

import org.jspecify.annotations.NullMarked;
