/** The least spillover of the pinhole boom's regulator, as a study. */
@Internal
@NullMarked
package io.ximax.studies.kind.boom;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
