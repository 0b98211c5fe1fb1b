/** The least spillover of the pinhole boom's regulator, as a study. */
@Internal
@NullMarked
package io.ximax.studies.kind.boom;

import io.ximax.model.Internal;
import org.jspecify.annotations.NullMarked;
