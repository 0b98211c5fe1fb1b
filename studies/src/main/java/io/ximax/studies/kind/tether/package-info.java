/** The quickest settling of the tethered station, as a study. */
@Internal
@NullMarked
package io.ximax.studies.kind.tether;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
