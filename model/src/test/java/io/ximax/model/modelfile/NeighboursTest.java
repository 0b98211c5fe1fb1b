package io.ximax.model.modelfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ximax.model.InputException;
import io.ximax.model.Note;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What stands beside A is taken, noted or refused. In the texts here, ~ ends a line, @@ assigns A,
 * and a name is that of a fixture.
 */
class NeighboursTest {
  private static final Path FIXTURES = Path.of("src/test/resources/matrices").toAbsolutePath();

  @TempDir private Path folder;

  private Path file(String content) throws IOException {
    if (content.matches("[\\w/-]+\\.\\w+")) {
      return FIXTURES.resolve(content);
    }
    return Files.writeString(
        folder.resolve(
            content.contains("@@") || content.endsWith(";") && content.contains("= [")
                ? "plant.m"
                : "plant.txt"),
        content.replace("@@", "A = [-1 0; 0 -2]").replace('~', '\n'));
  }

  private ModelFile model(String content, String keys) throws IOException {
    return ModelFile.read(
        Files.writeString(
            folder.resolve("model.yaml"),
            "subsystems: [1, 1]\nA: %s\n%s".formatted(file(content), keys.replace('~', '\n'))));
  }

  private static double period(ModelFile model) {
    return model.resolved(text -> "").find("dt").map(dt -> dt.number("dt")).orElse(0.0);
  }

  /** The entries of a matrix that came from a file, as lines of row, column and value. */
  private static List<String> entries(ModelFile model, String key) {
    return model.resolved(text -> text).find(key).stream()
        .flatMap(text -> text.text(key).lines().skip(2))
        .toList();
  }

  private static List<String> states(ModelFile model) {
    return model.resolved(text -> "").find("states").stream()
        .flatMap(list -> list.asList().stream())
        .map(name -> name.text("a state"))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "cases/ss-discrete.m|0.1",
        "cases/octave-console.txt|0.1",
        "cases/octave-console2.txt|0.1",
        "workspace-discrete.mat|0.25",
        "workspace-discrete.txt|0.25",
        "workspace-console.txt|0.25",
        "@@; Ts = 0.5; % seconds|0.5",
        "@@; Ts = -1;|1",
        "@@; sample_time = 0.5; B = [sample_time; 1]; disp(sample_time)|0.5",
        "@@; h = 0.5; Ts = 3; step(ss(A, B, C, D, h))|0.5",
        "@@; sys = ss(A, B, C, D); sys.ts = 0.5;|0.5",
        "@@; sys = ss(A, B, C, D); set(sys, 'tsam', 0.5)|0.5",
        "@@; sys = ss(A, B, C, D, 'InputName', 'u', 'Ts', 0.5);|0.5",
        "@@; sys = ss(A, B, C, D, Ts=0.5);|0.5",
        "@@; sys = dss(A, B, C, D, eye(2), 0.5);|0.5",
        "@@; sys = ss(A, B, C, D, 0.5); sys = d2c(sys);|0.5",
        "T_s = 0.5; A = [1 T_s; 0 1]; t = 0:T_s:10;|0.5",
        "p.Ts = 0.5; A = [1 p.Ts; 0 1];|0.5",
        "@@; Ts = 0.5; K = dlqr(A, B, Q, R); t = 0:Ts:10;|0.5",
        "sys.A = [1 0; 0 1]; sys.Ts = 0.5; t = 0:sys.Ts:10;|0.5",
        "M = [1 0; 0 1]; Ts = 0.5;|0.5",
        "A =~1 0~0 1~Ts =~0.5000|0.5",
        "<StateSpace>: sys[0]~Inputs (1): ['u[0]']~~A = [[1. 0.]~ [0. 1.]]~~dt = 0.5|0.5",
        ">> Ts = 0.5;~>> A~A =~1 0~0 1|0.5",
        "sys.a =~1 0~0 1~Sampling time: 0.5 s~~Discrete-time model.|0.5",
        "A =~1 0~0 1~B =~1~0~Sample time: unspecified~Discrete-time state-space model.|1"
      })
  void sampleTimeThatBelongsToAMakesItDiscrete(String content, double period) throws IOException {
    ModelFile model = ModelFile.read(file(content));

    assertThat(period(model)).isEqualTo(period);
    assertThat(model.notes()).extracting(Note::code).contains(Note.Code.SAMPLE_TIME_READ);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "cases/time-vector.mat|1 x 11",
        "cases/c2d.m|c2d(ss(A",
        "cases/linearized-model.m|stop time",
        "cases/e-disturbance.mat|2 x 1",
        "workspace-continuous.mat|the object sys has A in continuous time",
        "workspace-range.txt|a series",
        "@@; ts = 0:0.1:10;|a series",
        "@@; ts = linspace(0, 1);|a series",
        "@@; Ts = 1/max(f); sys = ss(A, B, C, D); sys = c2d(sys, Ts);|continuous time",
        "@@; Ts = 0.1; Ad = expm(A*Ts); sysd = ss(Ad, B, C, D, Ts);|expm(A*Ts)",
        "@@; Ts = 0.1; [Ad, Bd] = c2d(A, B, Ts);|c2d(A, B, Ts)",
        "@@; ts = '2020-01-02 10:00';|it is a text",
        "@@; E = 2.1e11;|1 x 1",
        "@@; [K, S, E] = lqr(A, B, Q, R);|eigenvalues",
        "@@; E = zeros(2);|it is 0",
        "Ts = 0.1~A =~1 0~0 1~B =~1~0~Continuous-time state-space model.|continuous time"
      })
  void whatIsMeantForSomethingElseGetsANote(String content, String reason) throws IOException {
    ModelFile model = ModelFile.read(file(content));

    assertThat(period(model)).isZero();
    assertThat(entries(model, "E")).isEmpty();
    assertThat(model.notes())
        .filteredOn(note -> note.code() == Note.Code.VARIABLE_UNUSED)
        .anyMatch(note -> note.text().contains(reason));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "cases/linmod.mat",
        "cases/struct.m",
        "cases/list.json",
        "cases/repr.txt",
        "objects.npz",
        "@@; Ts = 0; E = [];",
        "@@; Ts = 0.1; E = [1 0; 0 -1]; clear Ts E",
        "% Ts = 0.1;~@@",
        "@@; other.A = [1]; other.Ts = 0.1;",
        "A =~1 0~0 1~E = [](0x0)~Ts = 0",
        "# dx/dt = 2 x~-1,0~0,-2"
      })
  void fileThatHoldsNothingElseIsAAlone(String content) throws IOException {
    assertThat(ModelFile.read(file(content)).notes())
        .extracting(Note::code)
        .isSubsetOf(Note.Code.VARIABLE_READ, Note.Code.PARTITION_FOUND);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "cases/e-diag.m|1.0|-1.0",
        "cases/e-cells.mat|1.0|-1.0",
        "workspace-discrete.mat|2.0|4.0",
        "workspace-console.txt|2.0|4.0",
        "@@; E = eye(size(A));|1.0|1.0",
        "@@; M = [2 0; 0 3]; sys = dss(A, B, C, D, M);|2.0|3.0",
        "@@; sys = ss(A, B, C, D); sys.e = [2 0; 0 3];|2.0|3.0",
        "A =~1 0~0 1~E =~Diagonal Matrix~2 0~0 3|2.0|3.0"
      })
  void massMatrixIsTakenInAnyForm(String content, String first, String second) throws IOException {
    assertThat(entries(ModelFile.read(file(content)), "E"))
        .containsExactly("1 1 " + first, "2 2 " + second);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "cases/ts-computed.m|'Ts = 1/max(f)'|dt: null",
        "@@; Ts = '0.1';|it is text|dt: 0.1",
        "@@; Ts: 0.1|'Ts: 0.1'|dt: 0.1",
        "@@; if x, Ts = 0.1; end|'if x'|dt: null",
        "@@; sys = ss(A, B, C, D, h);|unknown name 'h'|dt: 2",
        "@@; sys = ss(A, B, C, D, []);|empty|dt: 2",
        "@@; sys = ss(A, B, C, D, options{:});|options{:}|dt: 2",
        "@@; sys = ss(A, B, C, D); sys(1).Ts = 2;|sys(1).Ts = 2|dt: 2",
        "@@; E = inv(M);|'E = inv(M)'|E: [1 0; 0 2]",
        "@@; E = eye(2); E(2, 2) = -1;|'E(2, 2) = -1'|E: null",
        "@@; sys = dss(A, B, C, D, blkdiag(1, -1));|blkdiag|E: null",
        "setup; @@|'setup'|E: null~dt: null",
        ">> E = inv(M);~A =~1 0~0 1|'E = inv(M)'|E: null"
      })
  void whatCannotBeReadIsRefusedUntilTheModelStatesIt(String content, String cause, String keys)
      throws IOException {
    assertThatThrownBy(() -> ModelFile.read(file(content)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(cause, "write a model file");
    assertThatThrownBy(() -> model(content, "")).hasMessageContainingAll(cause, ": null'");
    assertThat(model(content, keys).notes())
        .extracting(Note::code)
        .doesNotContain(Note.Code.VARIABLE_UNUSED);
    assertThat(model(content, keys).compile().partition().stateCount()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "@@; dt = 0.01; t = 0:dt:10;|'t = 0:dt:10'",
        "@@; Ts = 0.1; Ad = [1 0; 0 1];|belong to Ad",
        "@@; Ts = 4; % settling time|settling time",
        "@@; Ts = 0.1; dt = 0.001;|but dt is 0.001",
        "@@; Ts = -3;|negative",
        "@@; Ts = [0.1 0];|offset",
        "@@; dT = 20;|other quantities",
        "Ts = 0.2; A = [0 1; 0 -1/Ts];|time constant",
        "Ts = 0.2; A = [1 Ts; 0 1]; sys = ss(A, B, C, D);|computes A from it",
        "@@; c = ss(A, B, C, D); d = ss(A, B, C, D, 0.1);|is 0.1",
        "@@; loop = ss(A - B*K, B, C, D, 0.1);|A - B*K",
        "@@; K = dlqr(A, B, Q, R);|dlqr",
        "@@; p.Ts = 0.1;|p.Ts",
        "@@; p.Ts = period(1);|p.Ts",
        "@@; plant = struct('A', A, 'Ts', 0.1);|plant.Ts",
        "settings.xlsx|Sample time,0.1",
        "# discretized from the continuous plant, Ts = 0.1~-1,0~0,-2|discretized",
        "sys.A = [1 0; 0 1]; Ts = 0.1;|does not stand with A",
        "@@; E = [1 1; 0 1]; sys = ss(A, [B E], C, D);|a model of A without it",
        "# Ts = 0.1~-1,0~0,-2|Ts = 0.1",
        "Sample time [s]: 0,01;;~-1;0;~0;-2;|Sample time",
        "% A discrete-time plant~@@|discrete-time"
      })
  void doubtIsRefusedInAFileByItselfAndNotedInAModel(String content, String cause)
      throws IOException {
    assertThatThrownBy(() -> ModelFile.read(file(content)))
        .hasMessageContainingAll("in doubt", cause, "write a model file");
    assertThat(model(content, "").notes())
        .extracting(Note::code)
        .contains(Note.Code.VARIABLE_UNUSED);
  }

  @Test
  void objectThatOnlyMatlabCanOpenMayHoldTheSampleTime() {
    assertThatThrownBy(() -> ModelFile.read(file("v73.mat")))
        .hasMessageContaining("the sample time of the object plant");
  }

  @Test
  void structGivesEachKeyItsField() throws IOException {
    String script = "k = 2; sys.A = [-k 0; 0 -1]; sys.B = [1; 0];";

    assertThat(model(script, "B: plant.m~K: [1, 3]").compile().system().stateMatrix(1).data)
        .containsExactly(-1, 3, 0, -1);
  }

  @Test
  void modelMayNotLeaveOutWhatItsFileStates() throws IOException {
    assertThatThrownBy(() -> model("cases/ss-discrete.m", ""))
        .hasMessageContainingAll("ss(A,B,C,D,0.1)", "'dt: PERIOD'");
    assertThatThrownBy(() -> model("workspace-discrete.mat", "dt: 0.25"))
        .hasMessageContaining("'E: MATRIX'");
    assertThat(period(model("cases/ss-discrete.m", "dt: 2"))).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "cases/dslin.mat|x1,x2",
        "cases/linmod.mat|m/I1,m/I2",
        "cases/linearized-model.m|s,v",
        "cases/andes-As.mat|delta G 1,delta G 2,omega G 1,omega G 2",
        "workspace-discrete.mat|p,q",
        "cases/pandas-states.npz|d1,d2,w1,w2",
        "objects.npz|θ,ω",
        "@@; sys = ss(A, B, C, D, 'StateName', {'p' 'q'});|p,q",
        "@@; states = [\"p\", \"q\"];|p,q"
      })
  void eachToolsNamesNameTheStates(String content, String names) throws IOException {
    assertThat(states(ModelFile.read(file(content)))).containsExactly(names.split(","));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "numbered.npz",
        "@@; states = names(1:2);",
        "@@; states = {'p', 'q', 'r'};",
        "@@; StateName = {'p', ''};",
        "@@; StateName = {'p', 'p'};"
      })
  void namesThatCannotBeUsedGetANote(String content) throws IOException {
    assertThat(ModelFile.read(file(content)).notes())
        .extracting(Note::code)
        .contains(Note.Code.LABELS_IGNORED);
  }

  @Test
  void dymolasMatrixIsCutAtItsOrder() throws IOException {
    Path file = file("cases/dslin.mat");
    ModelFile loop = model("cases/dslin.mat", "B: %s~C: %1$s~K: [-3]".formatted(file));

    assertThat(loop.compile().system().stateMatrix(1).data).containsExactly(-4, 0.1, 0.2, -2);
    assertThat(entries(ModelFile.parse("A: {file: %s, variable: ABCD}".formatted(file)), "A"))
        .containsExactly("1 1 -1.0", "1 2 0.1", "2 1 0.2", "2 2 -2.0");
    assertThatThrownBy(() -> ModelFile.read(file("ABCD = [-1 1; 1 0];")))
        .hasMessageContaining("no nx beside it");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Ts = 0.1;|dt: 0.1|the sample time",
        "sys = ss(A, B, C, 0, 0.1);|dt: 0.1|the sample time",
        "E = [2 0; 0 -1];|E: null|the E of"
      })
  void aPlantLeavesNothingOfItsFileUnsettled(String beside, String key, String cause)
      throws IOException {
    Files.writeString(
        folder.resolve("plant.m"), "A = [-1.5 0.1; 0 -0.5];\nB = [0; 1];\nC = [1 0];\n" + beside);
    for (String loop : List.of("plant: %s\ncontroller: 1\n", "plant: 1\ncontroller: %s\n")) {
      String model = loop.formatted("{A: plant.m, B: plant.m, C: plant.m}");
      Path file = Files.writeString(folder.resolve("loop.yaml"), model);
      assertThatThrownBy(() -> ModelFile.read(file)).hasMessageContaining(cause);
      assertThat(ModelFile.read(Files.writeString(file, model + key)).compile().period())
          .isEqualTo(key.startsWith("dt") ? 0.1 : 0);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sys = ss(A, B, C, 0, 'InputDelay', 3);",
        "sys = ss(A, B, C, 0); sys.OutputDelay = 3;"
      })
  void theDelayOfAPlantsFileIsWarnedOf(String call) throws IOException {
    Files.writeString(
        folder.resolve("plant.m"), "A = [-1 0; 0 -2];\nB = [0; 1];\nC = [1 1];\n" + call);
    assertThat(
            ModelFile.read(
                    Files.writeString(
                        folder.resolve("loop.yaml"),
                        "plant: {A: plant.m, B: plant.m, C: plant.m}\ncontroller: 1"))
                .notes())
        .anyMatch(note -> note.code().isWarning() && note.text().contains("the delay of"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"D = -2;", "sys = ss(A, B, C, -2);"})
  void aPlantDoesNotLoseItsD(String beside) throws IOException {
    Files.writeString(
        folder.resolve("plant.m"), "A = [-1 0; 0 -2];\nB = [0; 1];\nC = [1 1];\n" + beside);
    String model = "plant: {A: plant.m, B: plant.m, C: plant.m%s}\ncontroller: 1";
    Path file = Files.writeString(folder.resolve("loop.yaml"), model.formatted(""));
    assertThatThrownBy(() -> ModelFile.read(file)).hasMessageContaining("give it as D");
    assertThat(ModelFile.read(Files.writeString(file, model.formatted(", D: 0"))).isLoop())
        .isTrue();
  }
}
