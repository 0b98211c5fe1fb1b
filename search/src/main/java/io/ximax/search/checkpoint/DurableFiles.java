package io.ximax.search.checkpoint;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/**
 * Replaces files so that a crash, a power cut or a full disk leaves the old content or the new, and
 * nothing between. The caller keeps two writers away from one file. Not part of the library's
 * interface.
 */
public final class DurableFiles {
  private DurableFiles() {}

  public static void write(Path file, byte[] content) throws IOException {
    commit(stage(file, content), file);
  }

  /**
   * Writes and syncs the content beside the file. A crash leaves a name that the next try reuses.
   */
  static Path stage(Path file, byte[] content) throws IOException {
    Path staged = file.resolveSibling(file.getFileName() + ".tmp");
    try (FileChannel channel =
        FileChannel.open(
            staged,
            StandardOpenOption.CREATE,
            StandardOpenOption.TRUNCATE_EXISTING,
            StandardOpenOption.WRITE)) {
      for (ByteBuffer rest = ByteBuffer.wrap(content); rest.hasRemaining(); ) {
        channel.write(rest);
      }
      channel.force(true);
    } catch (FileSystemException e) {
      throw e;
    } catch (IOException e) {
      Files.deleteIfExists(staged);
      throw new IOException(file + ": " + e.getMessage(), e);
    }
    return staged;
  }

  static void commit(Path staged, Path file) throws IOException {
    Files.move(staged, file, StandardCopyOption.ATOMIC_MOVE);
    try (FileChannel folder =
        FileChannel.open(file.toAbsolutePath().getParent(), StandardOpenOption.READ)) {
      folder.force(true);
    } catch (IOException ignored) {
      // Windows and some network file systems cannot sync a folder. The rename is atomic even so.
    }
  }
}
