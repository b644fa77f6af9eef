/** The service of Rodrigues's paper: it consolidates companies' hirings and layoffs under their full CNPJ. */
@NullMarked
package dev.gft.sample.employer;

import org.jspecify.annotations.NullMarked;
