/** Long work: stopping it, naming its phases, and sharing it among threads. */
@Internal
@NullMarked
package io.ximax.work;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
