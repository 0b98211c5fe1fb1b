package io.ximax.search.checkpoint;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Keeps the two latest checkpoints of one search in a folder. One process at a time may use it. */
public final class CheckpointStore {
  private final Path latest;
  private final Path previous;
  private boolean latestIsSound;

  public CheckpointStore(Path folder) {
    latest = folder.resolve("checkpoint.bin");
    previous = folder.resolve("checkpoint.previous.bin");
  }

  /**
   * The latest sound checkpoint, or {@link Checkpoint#EMPTY}. Each damaged one gives a warning.
   *
   * @throws IOException if a checkpoint cannot be read, or has a newer format
   */
  public synchronized Checkpoint load(Consumer<String> warnings) throws IOException {
    for (Path file : List.of(latest, previous)) {
      if (Files.exists(file)) {
        Optional<Checkpoint> checkpoint = decode(file);
        if (checkpoint.isPresent()) {
          latestIsSound = file.equals(latest);
          return checkpoint.get();
        }
        boolean fallback = file.equals(latest) && Files.exists(previous);
        warnings.accept(
            file
                + " is damaged; "
                + (fallback
                    ? "going back to the checkpoint before it"
                    : "the search starts again from its beginning"));
      }
    }
    return Checkpoint.EMPTY;
  }

  private static Optional<Checkpoint> decode(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    try {
      return CheckpointCodec.decode(bytes);
    } catch (IOException e) {
      throw new IOException(file + ": " + e.getMessage(), e);
    }
  }

  /**
   * Writes a checkpoint durably. If that fails or is cut short, the one before it is still there.
   */
  public synchronized void save(Checkpoint checkpoint) throws IOException {
    Path staged = DurableFiles.stage(latest, CheckpointCodec.encode(checkpoint));
    if (latestIsSound) {
      Files.move(latest, previous, StandardCopyOption.ATOMIC_MOVE);
    }
    latestIsSound = false;
    DurableFiles.commit(staged, latest);
    latestIsSound = true;
  }
}
