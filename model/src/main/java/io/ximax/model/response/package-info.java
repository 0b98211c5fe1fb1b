/** The frequency and step responses of a loop, for its charts. No claim rests on them. */
@Internal
@NullMarked
package io.ximax.model.response;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
