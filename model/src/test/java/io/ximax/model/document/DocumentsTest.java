package io.ximax.model.document;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is said of a text that is no document. */
class DocumentsTest {
  @ParameterizedTest
  @CsvSource({"12, U+000C", "26, U+001A", "129, U+0081"})
  void controlCharacterIsNamedWithItsLine(int character, String name) {
    String text = "A: [-1 0.1; 0.2 -2]\n" + "# padding\n".repeat(500) + (char) character + "\n";

    assertThatThrownBy(() -> Documents.parse(text, "model"))
        .hasMessageContainingAll("line 502", name);
  }
}
