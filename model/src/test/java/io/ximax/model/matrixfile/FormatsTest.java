package io.ximax.model.matrixfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ximax.model.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that Octave, NumPy, SciPy and workbook libraries wrote. */
class FormatsTest {
  private static FileMatrix read(String file, String name) {
    return Fixtures.read(Fixtures.FOLDER.resolve(file), "A", name);
  }

  @ParameterizedTest
  @CsvSource({
    "octave-v4.mat,",
    "octave-v4.mat,S",
    "octave-zip.mat,",
    "octave-console.txt,",
    "v73.mat,",
    "v73.mat,S",
    "v73.mat,sys.A",
    "v73.mat,blocks",
    "c.npy,",
    "fortran-big.npy,",
    "half.npy,",
    "plain.npz,",
    "packed.npz,",
    "csr.npz,",
    "csc.npz,",
    "coo.npz,",
    "dia.npz,",
    "bsr.npz,",
    "titled.xlsx,",
    "sheets.xlsx,plant"
  })
  void readsLikeTheCleanFile(String file, String name) {
    assertThat(read(file, name).values().toDense().data).containsExactly(Fixtures.PLANT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"octave.txt", "octave-v6.mat", "octave-v7.mat"})
  void workspaceGivesEachKindOfVariable(String file) {
    for (String name : List.of("A", "S", "F", "sys", "sys.A", "sys.inner.A", "blocks")) {
      assertThat(read(file, name).values().toDense().data).as(name).containsExactly(Fixtures.PLANT);
    }
    assertThat(read(file, "L").values().toDense().data)
        .containsExactly(Arrays.stream(Fixtures.PLANT).map(x -> x > 0 ? 1 : 0).toArray());
    assertThat(read(file, "I").values().toDense().data).containsExactly(1, -2, 3, 4);
    assertThat(read(file, "D0").values().toDense().data).containsExactly(1, 0, 0, 2);
    assertThat(read(file, "diagonal").values().toDense().data).containsExactly(-1, 0, 0, -2);
    assertThat(read(file, "blocks").blocks()).containsExactly(1, 3);
    assertThat(read(file, "sys").rowLabels().get(0).names()).containsExactly("p", "q", "r", "s");
    assertThat(read(file, "sys").neighbours()).containsOnlyKeys(Neighbour.Role.SAMPLE_TIME);
    assertThat(read(file, "sys").notes().get(0).text()).contains("variable sys.A");
    Map.of(
            "Z",
            "real(A)",
            "cube",
            "two-dimensional",
            "many",
            "array of structs",
            "note",
            "(text)",
            "sys.B",
            "no variable 'sys.B'")
        .forEach(
            (name, advice) ->
                assertThatThrownBy(() -> read(file, name)).hasMessageContaining(advice));
  }

  @ParameterizedTest
  @ValueSource(strings = {"octave-lengths-v6.mat", "octave-lengths-v7.mat"})
  void arraysWhoseLengthOctaveOverstatesAreNoDamage(String file) {
    assertThat(read(file, "both.A").values().toDense().data).containsExactly(Fixtures.PLANT);
    assertThat(read(file, "both.A").rowLabels().get(0).names()).containsExactly("p", "q", "r", "s");
    assertThatThrownBy(() -> read(file, "plant")).hasMessageContaining("ssdata(plant)");
  }

  @Test
  void casesThatTheReleaseRefusedHaveTheirValues() {
    assertThat(read("spare-capacity.mat", null).values().toDense().data)
        .containsExactly(-2, 0, 1, 0, 0, -3, 0, 0, 0, 0, -4, 0, 0, 0, 0, -5);
    assertThat(read("cells.mat", null).values().toDense().data).containsExactly(-2, 1, 0.5, -1);
    assertThat(read("console.txt", null).values().toDense().data)
        .containsExactly(0, 1, 0, 0, -2000, -6, 500, 0, 0, 0, 0, 1, 500, 0, -3000, -8);
  }

  @Test
  void arrayOfOneDimensionIsAColumnOfBAndARowOfK() {
    Path file = Fixtures.FOLDER.resolve("plain.npz");

    assertThat(Fixtures.read(file, "B", null).values().rows()).isEqualTo(4);
    assertThat(Fixtures.read(file, "K", "B").values().rows()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "workspace.mat||sys.A (4x4 matrix)",
        "workspace.mat||A_old (4x4 matrix)",
        "object-and-matrix.mat||sys (ss object), Ts (2x2 matrix)",
        "object-and-matrix.mat||ssdata(sys)",
        "object-and-matrix.mat|sys.A|ssdata(sys)",
        "octave-ss.txt||ssdata(plant)",
        "octave-ss.mat||ssdata(plant)",
        "v73.mat|plant|ssdata(plant)",
        "v73.mat|huge|limit of 128 MB",
        "octave-binary.mat||binary format",
        "pickled.npy||never unpickles",
        "c.npy|A|without a name",
        "sheets.xlsx||sheet: NAME",
        "sheets.xlsx|dated|column 2 is 'a date'",
        "sheets.xlsx|formula|NOT COMPUTED",
        "sheets.xlsx|flag|#TRUE",
        "uncalculated.xlsx||NOT COMPUTED"
      })
  void doubtIsRefusedWithoutCallingTheFileDamaged(String file, String name, String message) {
    assertThatThrownBy(() -> read(file, name))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("damaged");
  }

  @ParameterizedTest
  @ValueSource(strings = {"A.npy", "xl/workbook.xml"})
  void archiveThatUnpacksPastTheLimitIsRefused(String entry, @TempDir Path folder)
      throws IOException {
    Path file = folder.resolve("large");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.setLevel(1);
      zip.putNextEntry(new ZipEntry(entry));
      zip.write(Files.readAllBytes(Fixtures.FOLDER.resolve("c.npy")));
      for (int megabyte = 0; megabyte < 129; megabyte++) {
        zip.write(new byte[1 << 20]);
      }
    }

    assertThatThrownBy(() -> MatrixFiles.read(file, Selection.of("A")))
        .hasMessageContaining("limit of 128 MB");
  }
}
