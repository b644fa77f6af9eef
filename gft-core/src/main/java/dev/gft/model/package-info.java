/** Sequence tests that are derived from business-rule models. Start with {@link dev.gft.model.RuleModel}. */
@NullMarked
package dev.gft.model;

import org.jspecify.annotations.NullMarked;
