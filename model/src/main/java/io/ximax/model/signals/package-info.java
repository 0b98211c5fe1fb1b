/**
 * From linear equations in signals, of any order, to the states of a regular first-order system.
 * Nothing is rounded on the way.
 */
@Internal
@NullMarked
package io.ximax.model.signals;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
