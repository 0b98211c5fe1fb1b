/**
 * Expressions, expanded as they are read into terms that are linear in the states and polynomial in
 * the coupling. What depends on the gains is compiled to a straight-line program.
 */
@Internal
@NullMarked
package io.ximax.model.expression;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
