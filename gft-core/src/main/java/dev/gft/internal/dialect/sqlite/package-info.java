/** SQLite. Temporary triggers on GFT's connections note keys in memory, and GFT's own tables live in a second file. */
@NullMarked
package dev.gft.internal.dialect.sqlite;

import org.jspecify.annotations.NullMarked;
