package io.ximax.studies.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ximax.model.modelfile.ModelFile;
import io.ximax.studies.Ximax;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The report's words, its safety, and its charts in a real browser. */
class ReportTest {
  private static final String HOSTILE =
      "=1+1;@x</script><img src=x onerror=console.error(7)>{{data}}";

  @TempDir private static Path folder;
  private static Path margins;

  @BeforeAll
  static void runStudy() throws IOException {
    Files.writeString(
        folder.resolve("model.yaml"),
        ModelFile.builtInText("skylab-active")
            .replace("name: skylab-active", "name: '" + HOSTILE + "'"));
    Path study =
        Files.writeString(
            folder.resolve("study.yaml"),
            "name: '"
                + HOSTILE
                + "'\ndescription: '"
                + HOSTILE
                + "'\n"
                + "models: model.yaml\n"
                + "criteria: [classic, quadratic]\n"
                + "decay: [0, 0.01]\n"
                + "sweep: {Omega: [0.5, 0.6]}\n"
                + "seeds: [1, 2]\n"
                + "budget: {evaluations: 6}");
    margins = folder.resolve("margins");
    Ximax.run("run", study, "--json --out", margins).json();
  }

  @Test
  void opensWithTheAnswerInWords() throws IOException {
    String page = Files.readString(margins.resolve("report.html"));

    assertThat(page.substring(0, page.indexOf("id=\"charts\"")))
        .contains(
            "3.756e-4 before optimizing",
            ">Gains<",
            "epsilon = ",
            "It is stable at xi = -0.06567",
            "as proved in exact arithmetic",
            "the exact margin, 2.018");
  }

  @Test
  void usersTextStaysText() throws IOException {
    assertThat(Files.readString(margins.resolve("report.html")))
        .contains("&lt;img src=x", "{{data}}")
        .doesNotContain("<img src=x");
    assertThat(Files.readAllLines(margins.resolve("summary.csv")).get(1))
        .contains(",'=1+1;'@x</script>", ",-0.0656");
  }

  @Test
  void isRebuiltForAnUnfinishedStudy() throws IOException {
    Path unfinished = Ximax.copy(margins, folder.resolve("unfinished"));
    Files.delete(Ximax.find(unfinished, "result.json").get(0));
    Files.delete(unfinished.resolve("report.html"));

    assertThat(Ximax.run("report", unfinished).code()).isZero();
    assertThat(Files.readString(unfinished.resolve("report.html")))
        .contains("unfinished: 1 of its 16 runs");
  }

  /** Opens a report, works every control, and returns the page as it then stands. */
  private static String browse(Path study) throws Exception {
    Optional<Path> browser =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .flatMap(
                directory ->
                    Stream.of("chromium", "chromium-browser", "google-chrome")
                        .map(name -> Path.of(directory, name)))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(
        browser.isPresent() || Boolean.getBoolean("ximax.browser"), "no Chromium on the PATH");
    String probe =
        """
        <script>
        for (const choice of document.querySelectorAll("select")) {
          for (let k = choice.length - 1; k >= 0; k--) { choice.selectedIndex = k; choice.onchange(); }
        }
        const heading = [...document.querySelectorAll("th")].find((th) => th.textContent === "optimized");
        heading.click(); heading.click();
        const values = [...document.querySelectorAll("tr[title]")].map((row) => Number(row.cells[heading.cellIndex].textContent));
        const saved = [...document.querySelectorAll(".chart")].map((chart) => echarts.getInstanceByDom(chart).renderToSVGString())
          .map((svg) => new DOMParser().parseFromString(svg, "image/svg+xml"))
          .filter((svg) => !svg.querySelector("parsererror") && svg.querySelectorAll("path").length > 10);
        document.title = `charts=${saved.length} sorted=${values.every((v, k) => k === 0 || v <= values[k - 1])} images=${document.images.length}`;
        </script>
        """;
    Path page =
        Files.writeString(
            study.resolve("probed.html"), Files.readString(study.resolve("report.html")) + probe);
    List<String> command =
        new ArrayList<>(
            List.of(
                browser.orElseThrow().toString(),
                "--headless",
                "--disable-gpu",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-quic",
                "--user-data-dir=" + study.resolve("profile"),
                "--enable-logging=stderr",
                "--dump-dom",
                page.toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    Ximax.Result result = Ximax.launch(folder, command).await();
    assertThat(result.err()).doesNotContain(":CONSOLE");
    return result.out().replaceAll("(?s)<script.*?</script>", "");
  }

  @Test
  void marginChartsDrawWithNoConsoleError() throws Exception {
    assertThat(browse(Ximax.copy(margins, folder.resolve("browsed"))))
        .contains(
            "charts=5 sorted=true images=0",
            "Margin against the required decay rate",
            "Margin against Omega",
            "upper bound",
            "exact margin",
            "nominal 0.06567");
  }

  @ParameterizedTest
  @CsvSource({"tether,3,breaking limit", "boom,2,whole tip"})
  void otherKindsDrawWithNoConsoleError(String example, int charts, String label) throws Exception {
    Path out = folder.resolve(example);
    Ximax.run(
            "run", Ximax.EXAMPLES.resolve(example + ".yaml"), "--evaluations 20 --json --out", out)
        .json();

    assertThat(browse(out)).contains("charts=" + charts + " ", label);
  }

  /** A chain of scalars whose third link is the strong one. */
  private static String browseChain(int length, String criterion) throws Exception {
    double[][] a = new double[length][length];
    for (int i = 0; i < length; i++) {
      a[i][i] = -3;
      if (i > 0) {
        a[i][i - 1] = i == 3 ? 2 : 0.5;
        a[i - 1][i] = a[i][i - 1];
      }
    }
    String names =
        IntStream.range(0, length)
            .mapToObj(i -> (i == 3 ? "'" + HOSTILE + "'" : "area" + i) + ": 1")
            .collect(Collectors.joining(", "));
    Path model =
        Files.writeString(
            folder.resolve("chain.yaml"),
            "subsystems: {%s}\nA: %s".formatted(names, Arrays.deepToString(a)));
    Path out = folder.resolve("chain" + length);
    Ximax.run("optimize", model, "--json --criterion", criterion, "--out", out).json();
    return browse(out);
  }

  @Test
  void aSmallNetworkIsDrawnWithItsDampingAndItsTightestLink() throws Exception {
    assertThat(browseChain(6, "full"))
        .contains(
            "images=0",
            "Least damped mode",
            ">proved<",
            "<h2>Network",
            ">area5<",
            "Tightest links",
            "That between area2 and =1+1");
  }

  private static String browse(String name, String model, String options) throws Exception {
    Path out = folder.resolve(name);
    Ximax.run(
            "optimize",
            Files.writeString(folder.resolve(name + ".yaml"), model),
            options + " --json --out",
            out)
        .json();
    return browse(out);
  }

  @Test
  void anUncertainLoopHasItsResponsesAndItsRanges() throws Exception {
    String model =
        """
        uncertain: {k: {nominal: 1, percent: 20}}
        plant: k/(s*(s + 1)*(s + 3))
        controller: {order: 0, limit: 10}
        """;
    assertThat(browse("loop", model, "--decay 0.1"))
        .contains(
            "<h2>Bode: gain",
            "<h2>Bode: phase",
            "<h2>Nyquist",
            "<h2>Step response",
            "<h2>Tightest frequencies",
            ">after tuning<",
            ">worst case<",
            ">samples<",
            "phase margin ",
            ">0.8 to 1.2<");
  }

  @Test
  void aCascadeHasItsNetworkThoughNoLinkIsTight() throws Exception {
    double[][] a = new double[50][50];
    for (int i = 0; i < a.length; i++) {
      a[i][Math.max(0, i - 1)] = 0.5;
      a[i][i] = -1;
    }
    assertThat(
            browse(
                "cascade",
                "subsystems: 50 x 1\nA: " + Arrays.deepToString(a),
                "--criterion weighted"))
        .contains("<h2>Network")
        .doesNotContain("<h2>Convergence", "<h2>Tightest links");
  }

  @Test
  void aLargeNetworkHasItsTightestLinksListed() throws Exception {
    assertThat(browseChain(200, "quadratic"))
        .contains("Tightest links", ">area1 – area2<")
        .doesNotContain("<h2>Network");
  }
}
