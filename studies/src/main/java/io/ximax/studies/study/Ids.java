package io.ximax.studies.study;

import io.ximax.studies.kind.Digests;
import io.ximax.studies.results.Setting;
import java.text.Normalizer;
import java.util.List;
import java.util.stream.Collectors;

/** Names for folders and files. Stored studies depend on them, so they must never change. */
public final class Ids {
  private Ids() {}

  /** A readable name for a run. The hash tells apart what the name or the file system confuses. */
  static String of(List<Setting> settings) {
    String readable =
        settings.stream()
            .map(setting -> slug(setting.label(), 32))
            .collect(Collectors.joining("_"));
    String exact =
        settings.stream()
            .map(s -> s.swept() + " " + s.name() + "=" + s.exact())
            .collect(Collectors.joining("\n"));
    return readable.substring(0, Math.min(readable.length(), 120))
        + "_"
        + Digests.of(exact).substring(0, 8);
  }

  /** A text as one harmless path element. */
  public static String slug(String text, int longest) {
    String plain =
        Normalizer.normalize(text, Normalizer.Form.NFD)
            .replaceAll("\\p{M}", "")
            .replaceAll("[^A-Za-z0-9._-]+", "-")
            .replaceAll("^[-.]+|[-.]+$", "");
    return plain.isEmpty()
        ? "x" + Digests.of(text).substring(0, 6)
        : plain.substring(0, Math.min(plain.length(), longest));
  }
}
