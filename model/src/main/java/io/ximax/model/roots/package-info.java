/**
 * The modes of a group of states at one point, with delays and dynamic blocks too, in floating
 * point.
 */
@Internal
@NullMarked
package io.ximax.model.roots;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
