package io.ximax.search.checkpoint;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Replaces files so that a crash, a power cut or a full disk leaves the old content or the new, and
 * nothing between. Of two writers, the later one wins whole. Not part of the library's interface.
 */
public final class DurableFiles {
  private static final Pattern STAGED = Pattern.compile("\\..+\\.[0-9a-f]{16}\\.tmp");

  private DurableFiles() {}

  /** Creates a folder and any above it, so that a power cut cannot take them with their files. */
  public static void createFolders(Path folder) throws IOException {
    Path whole = folder.toAbsolutePath();
    Path parent = whole.getParent();
    if (parent != null && !Files.isDirectory(whole)) {
      createFolders(parent);
      Files.createDirectories(whole);
      sync(parent);
    }
  }

  /** Deletes what writers that crashed have left in a folder. No other may be at work there. */
  public static void removeLeftovers(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file :
          files
              .filter(path -> STAGED.matcher(String.valueOf(path.getFileName())).matches())
              .toList()) {
        Files.deleteIfExists(file);
      }
    }
  }

  public static void write(Path file, byte[] content) throws IOException {
    commit(stage(file, content), file);
  }

  /** Writes files of one folder, and syncs that once for all of them. */
  public static void writeAll(Path folder, Map<String, byte[]> files) throws IOException {
    for (var file : files.entrySet()) {
      writeAhead(folder.resolve(file.getKey()), file.getValue());
    }
    sync(folder);
  }

  /**
   * Writes a file whole. It is sure to outlast a power cut once another in its folder is written.
   */
  public static void writeAhead(Path file, byte[] content) throws IOException {
    replace(stage(file, content), file);
  }

  /** Writes and syncs the content beside the file. Its name is its own, even where locks fail. */
  static Path stage(Path file, byte[] content) throws IOException {
    Path staged =
        file.resolveSibling(
            "."
                + file.getFileName()
                + "."
                + HexFormat.of().toHexDigits(UUID.randomUUID().getLeastSignificantBits())
                + ".tmp");
    try (FileChannel channel =
        FileChannel.open(staged, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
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
    replace(staged, file);
    sync(Objects.requireNonNull(file.toAbsolutePath().getParent()));
  }

  private static void replace(Path staged, Path file) throws IOException {
    try {
      Files.move(staged, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      Files.deleteIfExists(staged);
      throw e;
    }
  }

  private static void sync(Path folder) {
    try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
      channel.force(true);
    } catch (IOException ignored) {
      // Windows and some network file systems cannot sync a folder. The rename is atomic even so.
    }
  }
}
