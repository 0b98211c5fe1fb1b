package io.ximax.model.modelfile;

import io.ximax.model.InputException;
import io.ximax.model.document.Names;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

/** The model files that ship in the jar. */
final class BuiltInModels {
  static final List<String> NAMES =
      List.of(
          "skylab-active",
          "skylab-passive",
          "skylab-passive-1973",
          "whirling-disk",
          "narrow-window");

  private BuiltInModels() {}

  static String text(String name) {
    if (!NAMES.contains(name)) {
      throw new InputException(Names.unknown("built-in model", name, NAMES));
    }
    try (InputStream in =
        Objects.requireNonNull(BuiltInModels.class.getResourceAsStream(name + ".yaml"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
