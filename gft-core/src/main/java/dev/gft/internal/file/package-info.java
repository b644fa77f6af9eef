/** Finds users' files, decodes them, and collects what is wrong with them. */
@NullMarked
package dev.gft.internal.file;

import org.jspecify.annotations.NullMarked;
