/** Dense numerical kernels: what EJML lacks, and the few that profiling showed worth tuning. */
@Internal
@NullMarked
package io.ximax.model.linalg;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
