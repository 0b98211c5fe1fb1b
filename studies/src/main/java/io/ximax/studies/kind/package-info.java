/** The kinds of study. Each reads its own keys, poses design problems and words their results. */
@Internal
@NullMarked
package io.ximax.studies.kind;

import io.ximax.model.Internal;
import org.jspecify.annotations.NullMarked;
