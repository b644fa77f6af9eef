/** Small tools that every other package may use: names, text, JSON, settings and the console. */
@NullMarked
package dev.gft.internal.support;

import org.jspecify.annotations.NullMarked;
