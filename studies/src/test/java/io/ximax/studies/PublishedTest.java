package io.ximax.studies;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.certificate.CertificateFile;
import io.ximax.studies.results.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the project publishes is true: the reference results and the manual's Java example. */
class PublishedTest {
  private static final Path REFERENCE = Ximax.ROOT.resolve("results/reference");

  @Test
  void everyReferenceMarginHasACertificateThatVerifies() throws IOException {
    List<Path> certificates = Ximax.find(REFERENCE, "certificate.json");

    assertThat(certificates)
        .hasSameSizeAs(
            Ximax.find(REFERENCE, "result.json").stream()
                .filter(file -> file.toString().contains("skylab"))
                .toList())
        .hasSizeGreaterThanOrEqualTo(12);
    for (Path file : certificates) {
      double margin =
          Json.parse(Files.readAllBytes(file.resolveSibling("result.json")))
              .at("/optimized/margin")
              .asDouble();
      assertThat(Ximax.run("verify", file).code()).as(file.toString()).isZero();
      assertThat(Math.abs(CertificateFile.readEvidence(file).end()))
          .isBetween(0.999 * margin, margin);
    }
  }

  @Test
  void libraryExampleCompilesAndPrintsWhatTheManualShows(@TempDir Path folder) throws Exception {
    Matcher blocks =
        Pattern.compile("(?s)```java\n(.*?)```.*?```text\n(.*?)```")
            .matcher(Files.readString(Ximax.ROOT.resolve("docs/library.md")));
    assertThat(blocks.find()).isTrue();
    Path source = Files.writeString(folder.resolve("Example.java"), blocks.group(1));

    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    System.getProperty("java.class.path"),
                    source.toString()))
        .isZero();
    assertThat(Ximax.launch(folder, Ximax.java("-Duser.language=en", source)).await().out())
        .isEqualToNormalizingNewlines(blocks.group(2));
  }

  @Test
  void theReadmesModelGetsTheAnswerThatItQuotes(@TempDir Path folder) throws IOException {
    Matcher readme =
        Pattern.compile("(?s)<<'EOF'\n(.*?)EOF\n.*?```text\n(.*?)```")
            .matcher(Files.readString(Ximax.ROOT.resolve("README.md")));
    assertThat(readme.find()).isTrue();
    Path model = Files.writeString(folder.resolve("servo.yaml"), readme.group(1));

    assertThat(Ximax.run("analyze", model).out()).containsIgnoringWhitespaces(readme.group(2));
  }

  @Test
  void everyLinkOfTheManualLeadsToAFileAndAHeading() throws IOException {
    List<Path> pages;
    try (Stream<Path> docs = Files.list(Ximax.ROOT.resolve("docs"))) {
      pages =
          Stream.concat(
                  Stream.of(Ximax.ROOT.resolve("README.md")),
                  docs.filter(file -> file.toString().endsWith(".md")))
              .toList();
    }
    for (Path page : pages) {
      Matcher link =
          Pattern.compile("]\\((?!http)([\\w./-]*)(?:#([\\w-]+))?\\)")
              .matcher(Files.readString(page));
      while (link.find()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as(page.toString()).exists();
        if (link.group(2) != null) {
          assertThat(
                  Files.readAllLines(target).stream()
                      .filter(line -> line.startsWith("#"))
                      .map(
                          line ->
                              line.toLowerCase(Locale.ROOT)
                                  .replaceAll("[^\\w -]", "")
                                  .strip()
                                  .replace(' ', '-')))
              .as(page + link.group())
              .contains(link.group(2));
        }
      }
    }
  }
}
