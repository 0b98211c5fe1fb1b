/**
 * Carries out the runs of a study in its folder, in a way that survives being stopped at any time.
 */
@Internal
@NullMarked
package io.ximax.studies.batch;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
