/** An incident manager in the manner of Aichernig and Schumi's case study: incidents, and the folders that hold them. */
@NullMarked
package dev.gft.sample.incident;

import org.jspecify.annotations.NullMarked;
