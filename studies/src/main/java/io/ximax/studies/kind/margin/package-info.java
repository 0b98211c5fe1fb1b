/** The largest provable margin of a coupled system, as a study. */
@Internal
@NullMarked
package io.ximax.studies.kind.margin;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
