package io.ximax.studies.batch;

import io.ximax.search.checkpoint.DurableFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** An operating-system lock on a folder. It dies with its process, so it is never stale. */
final class Lock implements AutoCloseable {
  static final String NAME = ".lock";

  private final FileChannel channel;

  private Lock(Path folder) throws IOException {
    DurableFiles.createFolders(folder);
    channel =
        FileChannel.open(folder.resolve(NAME), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
  }

  /** Takes the lock, or returns null if another process has it and waiting was not asked for. */
  static @Nullable Lock take(Path folder, boolean wait) throws IOException {
    Lock lock = new Lock(folder);
    try {
      if ((wait ? lock.channel.lock() : lock.channel.tryLock()) != null) {
        return lock;
      }
    } catch (IOException e) {
      lock.close();
      throw new IOException(
          folder + ": the file system does not support locks: " + e.getMessage(), e);
    }
    lock.close();
    return null;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
