/**
 * The figures that gains are tuned for, each as the least over a list of worst cases, with
 * derivatives. It is floating point, and no claim rests on it.
 */
@Internal
@NullMarked
package io.ximax.model.tuning;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
