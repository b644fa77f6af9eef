/** What the sample applications share. */
@NullMarked
package dev.gft.sample;

import org.jspecify.annotations.NullMarked;
