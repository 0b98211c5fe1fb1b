package io.ximax.search.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checkpoints survive what disks do to files. */
class CheckpointStoreTest {
  @TempDir private Path folder;
  private final List<String> warnings = new ArrayList<>();

  private static Checkpoint checkpoint(int evaluations) {
    return new Checkpoint(
        1.5,
        List.of(
            new Checkpoint.TrackState(
                "ε/0",
                2,
                false,
                evaluations,
                new double[] {Double.NEGATIVE_INFINITY, 1},
                new double[] {Math.PI, -0.0},
                new double[] {1, 2},
                new double[] {0.1, 0.2},
                new int[] {-1, 7})));
  }

  private Path saveTwo() throws IOException {
    CheckpointStore store = new CheckpointStore(folder);
    store.save(checkpoint(1));
    store.save(checkpoint(2));
    return folder.resolve("checkpoint.bin");
  }

  private Checkpoint load() throws IOException {
    return new CheckpointStore(folder).load(warnings::add);
  }

  @Test
  void roundTripsExactly() throws IOException {
    saveTwo();

    assertThat(load()).usingRecursiveComparison().isEqualTo(checkpoint(2));
    assertThat(warnings).isEmpty();
  }

  @Test
  void everyTruncationAndEveryFlippedBitFallsBack() throws IOException {
    Path latest = saveTwo();
    byte[] sound = Files.readAllBytes(latest);
    for (int bit = 0; bit < 8 * sound.length; bit++) {
      byte[] flipped = sound.clone();
      flipped[bit / 8] ^= (byte) (1 << bit % 8);
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(sound, bit / 8))) {
        Files.write(latest, damaged);

        assertThat(load().evaluations()).isEqualTo(1);
        assertThat(warnings.remove(0)).contains("damaged", "going back");
      }
    }
  }

  @Test
  void damagedCheckpointNeverDisplacesTheSoundOne() throws IOException {
    Path latest = Files.write(saveTwo(), new byte[0]);
    CheckpointStore store = new CheckpointStore(folder);
    store.load(warnings::add);
    store.save(checkpoint(3));
    Files.write(latest, new byte[0]);

    assertThat(load().evaluations()).isEqualTo(1);
  }

  @Test
  void newerFormatIsRefused() throws IOException {
    byte[] header = "{\"format\": 3}\n".getBytes(StandardCharsets.US_ASCII);
    CRC32C crc = new CRC32C();
    crc.update(header);
    Files.write(
        saveTwo(),
        ByteBuffer.allocate(header.length + 4).put(header).putInt((int) crc.getValue()).array());

    assertThatThrownBy(this::load).hasMessageContainingAll("format 3", "use a newer ximax");
  }
}
