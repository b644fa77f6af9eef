/** PostgreSQL. Triggers write keys to an unlogged table, and rows load by COPY. */
@NullMarked
package dev.gft.internal.dialect.postgresql;

import org.jspecify.annotations.NullMarked;
