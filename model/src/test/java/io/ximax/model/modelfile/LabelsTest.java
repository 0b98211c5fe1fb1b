package io.ximax.model.modelfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ximax.model.InputException;
import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.criteria.Criteria;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Labels decide the order of a matrix, and what they leave in doubt is refused. */
class LabelsTest {
  private static final String TANKS = "subsystems: {tank1: [h1, T1], tank2: [h2, T2]}\nA: A.csv\n";
  private static final List<String> ROWS =
      List.of("-1,0.9,0.1,0", "0.8,-1.5,0,0.1", "0.3,0,-2,0.2", "0,0.4,0.5,-2.5");

  /** Those rows, which are of h1, h2, T1 and T2, in the model's order. */
  private static final double[] ORDERED = {
    -1, 0.1, 0.9, 0, 0.3, -2, 0, 0.2, 0.8, 0, -1.5, 0.1, 0, 0.5, 0.4, -2.5
  };

  @TempDir private Path folder;

  private void table(String header, String labels) throws IOException {
    List<String> lines = new ArrayList<>(List.of(header == null ? "" : header.replace("~", "\n")));
    for (int k = 0; k < ROWS.size(); k++) {
      lines.add((labels == null ? "" : labels.split(",")[k] + ",") + ROWS.get(k));
    }
    Files.write(folder.resolve("A.csv"), lines);
  }

  private ModelFile read(String model) throws IOException {
    return ModelFile.read(Files.writeString(folder.resolve("model.yaml"), model));
  }

  private double[] matrix(String model) throws IOException {
    return read(model).compile().system().stateMatrix(1).data;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        ",h1,h2,T1,T2|h1,h2,T1,T2",
        "h1,h2,T1,T2|",
        "h1,h2,T1,T2,,checked,twice|",
        ",h1,h2,T1,T2,,checked|h1,h2,T1,T2",
        ",h1,h2,T1,T2~,-,-,-,-|h1,h2,T1,T2",
        "% order h1 h2 T1 T2 as in the report|",
        "|h1,h2,T1,T2",
        "Tanks~state,h1,h2,T1,T2~,(m),(m),(K),(K)|h1,h2,T1,T2",
        "h1,h2,T1,T2~m,cm,K,C|",
        "`# h1,h2,T1,T2`|",
        "% states: h1 h2 T1 T2|",
        "x = [h1 h2 T1 T2]|",
        "h1/m,h2/m,T1/K,T2/K|",
        "`# tanks: h1, T1, h2, T2~h1,h2,T1,T2`|",
        "`# ['h1', 'h2', 'T1', 'T2']`|",
        "`# h1 | h2 | T1 | T2`|",
        "% h 1,h 2,T 1,T 2|",
        "% State order: h1, h2, T1, T2.|",
        "% h1 [m],h2 [m],T1 [deg C],T2 [deg C]|",
        "m,cm,K,K/s|h1,h2,T1,T2",
        "`# name: plant~# type: matrix`|h1,h2,T1,T2",
        "H1 (m),H2 (m),t_1 [K],T₂|",
        ",h1,h2,T1,T2|h1',h2',T1',T2'",
        "|dh1/dt,dh2/dt,dT1/dt,dT2/dt",
        ",h1,h2,T1,T2|h1dot,h2dot,T1dot,T2dot",
        ",h1,h2,T1,T2|row 1,row 2,row 3,row 4",
        "Row,Var1,Var2,Var3,Var4|h1,h2,T1,T2",
        ",0,1,2,3|h1,h2,T1,T2",
        ",h1,h2,T1,T2|0,1,2,3"
      })
  void labelsDecideTheOrder(String header, String labels) throws IOException {
    table(header, labels);

    assertThat(matrix(TANKS)).containsExactly(ORDERED);
    assertThat(read(TANKS).notes())
        .extracting(Note::code)
        .containsExactly(Note.Code.LABELS_APPLIED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ",h1,h2,T1,T2|h1,T1,h2,T2|same states in the same order",
        ",h1,h2,T1,T2|h1,h2,T1,T3|same states in the same order",
        ",h1,h2,T1,T2|a,b,c,d|same states in the same order",
        "h1,h2,T1,temp2||they lack 'T2'",
        "h1,b,c,d||only some",
        "h1,h2,T1,T1||only some",
        "|h1,h1,T1,T2|they lack 'h2'"
      })
  void labelsThatContradictAreRefused(String header, String labels, String message)
      throws IOException {
    table(header, labels);

    assertThatThrownBy(() -> read(TANKS))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void labelsInTheLastColumnAreHeldToTheHeader() throws IOException {
    String table = "h1,h2,T1,T2,\n%s,h1\n%s,h2\n%s,T1\n%s,T2".formatted(ROWS.toArray());
    Files.writeString(folder.resolve("A.csv"), table);
    assertThat(matrix(TANKS)).containsExactly(ORDERED);

    Files.writeString(folder.resolve("A.csv"), table.replaceFirst("h1,h2", "h2,h1"));
    assertThatThrownBy(() -> read(TANKS)).hasMessageContaining("same states in the same order");
  }

  @Test
  void otherLabelsAreReadByPositionWithANote() throws IOException {
    table(",a,b,c,d", "a,b,c,d");

    assertThat(matrix(TANKS)).startsWith(-1, 0.9, 0.1, 0);
    assertThat(read(TANKS).notes())
        .extracting(Note::code)
        .containsExactly(Note.Code.LABELS_IGNORED);
  }

  @Test
  void titlesThatShareWordsAreNoLabels() throws IOException {
    Files.writeString(folder.resolve("A.csv"), "# linearized plant A\n-1,0,0\n0,-2,0\n0,0,-3");
    Files.writeString(folder.resolve("E.csv"), "# linearized plant E\n1,0,0\n0,1,0\n0,0,1");

    assertThat(read("subsystems: [1, 2]\nA: A.csv\nE: E.csv").notes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "h1   h2   T1   T2\n%s",
        "h 1   h 2   T 1   T 2\n%s",
        "%% h1 h2 T1 T2\nA = [%s];",
        "sys.StateName = {'h1', 'h2', 'T1', 'T2'};\nsys.A = [%s];",
        "States h1 h2 T1 T2\nA =\n%s"
      })
  void namesCountInEveryKindOfText(String text) throws IOException {
    Files.writeString(
        folder.resolve("A.csv"), text.formatted(String.join("\n", ROWS).replace(',', ' ')));

    assertThat(matrix(TANKS)).containsExactly(ORDERED);
  }

  @Test
  void headerBetweenSpacesIsHeldToTheSameRules() throws IOException {
    Files.writeString(
        folder.resolve("A.csv"), "h1 h2 Temp1 Temp2\n" + String.join("\n", ROWS).replace(',', ' '));

    assertThatThrownBy(() -> read(TANKS)).hasMessageContaining("only some");
    assertThat(read("subsystems: [[a, b], [c, d]]\nA: A.csv").notes())
        .extracting(Note::code)
        .containsExactly(Note.Code.LABELS_IGNORED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"subsystems: [1, 1]", "subsystems: [[x1], [x2]]"})
  void matricesFollowEachOtherWhateverElseIsWrittenAboveThem(String subsystems) throws IOException {
    Files.writeString(
        folder.resolve("A.csv"),
        "# states: p,q (SI units)\n# exported by the plant team\n-1,2\n3,-4");
    Files.writeString(folder.resolve("B.csv"), "q,0\np,1");
    Files.writeString(folder.resolve("K.csv"), "q,p\n20,10");
    String loop = subsystems + "\nA: A.csv\nB: B.csv\nK: K.csv\n";

    assertThat(matrix(loop)).containsExactly(9, 22, 3, -4);
    assertThatThrownBy(() -> read(loop + "C: [1 0; 0 1]\nstates: [x1, x2]"))
        .hasMessageContaining("label the rows of C");
  }

  @Test
  void rowsMayNameTheDerivativesOfStatesThatAreDerivatives() throws IOException {
    Files.writeString(folder.resolve("A.csv"), ",x,x_dot\nx_dot,0,1\nx_ddot,-2,-3");

    assertThat(matrix("subsystems: [[x', x]]\nA: A.csv")).containsExactly(-3, -2, 1, 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "p.k = 2; p.Ts = 0.1;\nsys.Ts = p.Ts; sys.A = [-p.k];",
        "sys.A =\n  x1\nx1 -2\n\nSample time: 0.1 seconds\nDiscrete-time state-space model."
      })
  void sampleTimeInATextGivesANote(String text) throws IOException {
    Files.writeString(folder.resolve("plant.txt"), text);

    assertThat(read("subsystems: [1]\nA: {file: plant.txt, variable: sys.A}").notes())
        .extracting(Note::code)
        .contains(Note.Code.VARIABLE_UNUSED);
  }

  @Test
  void tanksHaveTheirMargin() throws IOException {
    Files.writeString(
        folder.resolve("A.csv"),
        ",h1,h2,T1,T2\nh1,-1,0.9,0.1,0\nh2,0.9,-1.5,0,0.1\nT1,0.1,0,-2,0.2\nT2,0,0.1,0.2,-2.5");

    Assessment assessment = Assessor.of(read(TANKS).compile()).baseline(Criteria.QUADRATIC);

    assertThat(assessment.margin().value().orElseThrow().value()).isCloseTo(1.327, within(5e-4));
    assertThat(assessment.exactMargin().value().orElseThrow()).isCloseTo(1.355, within(5e-4));
  }

  @Test
  void everyMatrixOfALoopFollowsItsLabels() throws IOException {
    Files.writeString(folder.resolve("A.csv"), "p,q\n-1,2\n3,-4");
    Files.writeString(folder.resolve("B.csv"), ",u,w\nq,0,1\np,1,0");
    Files.writeString(folder.resolve("C.csv"), ",q,p\ny,0,1\nz,1,0");
    Files.writeString(folder.resolve("K.csv"), ",z,y\nw,40,30\nu,20,10");

    assertThat(
            matrix(
                "subsystems: [1, 1]\nA: A.csv\nB: B.csv\nC: C.csv\nK: {file: K.csv, negate: true}"))
        .containsExactly(-11, -18, -27, -44);
  }

  @Test
  void unlabelledMatrixBesideAReorderedOneNeedsItsOrderStated() throws IOException {
    table("h1,h2,T1,T2", null);
    String loop = TANKS + "B: [0, 1, 0, 0]\nK: [0, -7, 0, 0]\n";

    assertThatThrownBy(() -> read(loop)).hasMessageContainingAll("B has none", "'states'");
    assertThat(matrix(loop + "states: [h1, h2, T1, T2]")[10]).isEqualTo(-8.5);
    assertThat(matrix(loop + "states: [h1, T1, h2, T2]")[5]).isEqualTo(-9);
  }

  @Test
  void blocksGiveThePartitionAndASampleTimeGivesANote() throws IOException {
    Files.copy(Path.of("src/test/resources/matrices/octave-v7.mat"), folder.resolve("plant.mat"));

    assertThat(read("A: {file: plant.mat, variable: blocks}").compile().partition().size(1))
        .isEqualTo(3);
    assertThat(read("subsystems: [2, 2]\nA: {file: plant.mat, variable: sys}").notes())
        .extracting(Note::code)
        .containsExactly(Note.Code.VARIABLE_READ, Note.Code.VARIABLE_UNUSED);
  }
}
