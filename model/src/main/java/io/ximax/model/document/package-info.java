/** Files typed by hand: decoding, a YAML or JSON tree that remembers lines, and numbers as text. */
@Internal
@NullMarked
package io.ximax.model.document;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
