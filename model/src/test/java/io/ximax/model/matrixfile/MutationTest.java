package io.ximax.model.matrixfile;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.InputException;
import io.ximax.model.document.Place;
import io.ximax.model.modelfile.ModelFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Whatever happens to a file's bytes, it is read or refused: there is no stack trace and no hang.
 */
class MutationTest {
  private static final int TRIALS = Integer.getInteger("ximax.mutations", 300);

  @TempDir private Path folder;

  @ParameterizedTest
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  @CsvSource({
    "octave-v4.mat,S",
    "octave-v6.mat,S",
    "octave-v6.mat,sys",
    "octave-v6.mat,blocks",
    "octave-v7.mat,sys",
    "octave.txt,S",
    "octave.txt,blocks",
    "octave-zip.mat,",
    "octave-console.txt,",
    "console.txt,",
    "object-and-matrix.mat,",
    "make.m,",
    "workspace-console.txt,",
    "workspace-discrete.txt,",
    "cases/linearized-model.m,",
    "cases/c2d.m,",
    "cases/dslin.mat,",
    "cases/repr.txt,",
    "fortran-big.npy,",
    "csr.npz,",
    "plain.npz,",
    "v73.mat,blocks",
    "v73-layouts.mat,fixed",
    "v73-layouts.mat,wider",
    "titled.xlsx,"
  })
  void mutatedFileIsReadOrRefused(String fixture, String name) throws IOException {
    byte[] sound = Files.readAllBytes(Fixtures.FOLDER.resolve(fixture));
    Path copy = folder.resolve(Path.of(fixture).getFileName());
    Random random = new Random((fixture + name).hashCode());
    int refused = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      refused += isRefused(Files.write(copy, mutated(sound, random)), name) ? 1 : 0;
    }

    assertThat(refused).isPositive();
  }

  /** Checksums would stop every mutation of the archive itself before it reached our parser. */
  @ParameterizedTest
  @ValueSource(strings = {"csr.npz", "coo.npz", "dia.npz", "bsr.npz", "objects.npz"})
  void mutatedMemberOfAnArchiveIsReadOrRefused(String fixture) throws IOException {
    Archive sound =
        new Archive(Files.readAllBytes(Fixtures.FOLDER.resolve(fixture)), new Place(fixture, 0));
    Random random = new Random(fixture.hashCode());
    int refused = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      try (ZipOutputStream zip =
          new ZipOutputStream(Files.newOutputStream(folder.resolve(fixture)))) {
        for (String member : sound.names()) {
          zip.putNextEntry(new ZipEntry(member));
          zip.write(
              random.nextInt(4) == 0
                  ? mutated(sound.content(member), random)
                  : sound.content(member));
        }
      }
      refused += isRefused(folder.resolve(fixture), null) ? 1 : 0;
    }

    assertThat(refused).isBetween(1, TRIALS - 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gains: {k: &g {value: 2, min: 1, max: 4}, d: {<<: *g}}\t# gains\n"
            + "subsystems: [1, 1]\n"
            + "A: [-k 0.1\n"
            + "  0.1, -d];\n",
        "subsystems: {a: [x, ẋ], b: [y]}\n"
            + "equations:\n"
            + "  - d²x/dt² + ẋ + x(t) = y\n"
            + "  - d/dt y = -y + x'(t)\n"
      })
  void mutatedModelIsReadOrRefused(String model) {
    Random random = new Random(model.length());
    int refused = 0;
    for (int trial = 0; trial < 5 * TRIALS; trial++) {
      try {
        ModelFile.parse(
                new String(
                    mutated(model.getBytes(StandardCharsets.UTF_8), random),
                    StandardCharsets.UTF_8))
            .compile();
      } catch (InputException e) {
        refused++;
      }
    }

    assertThat(refused).isBetween(1, 5 * TRIALS - 1);
  }

  private static boolean isRefused(Path file, String name) {
    try {
      Fixtures.read(file, "A", name);
      return false;
    } catch (InputException e) {
      assertThat(e).hasMessageContaining(file.toString());
      return true;
    }
  }

  private static byte[] mutated(byte[] sound, Random random) {
    byte[] bytes =
        Arrays.copyOf(
            sound, random.nextInt(8) == 0 ? 1 + random.nextInt(sound.length) : sound.length);
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      int[] choices = {
        0, -1, 0x7f, random.nextInt(20), random.nextInt(), bytes[random.nextInt(bytes.length)]
      };
      bytes[random.nextInt(bytes.length)] = (byte) choices[random.nextInt(choices.length)];
    }
    return bytes;
  }
}
