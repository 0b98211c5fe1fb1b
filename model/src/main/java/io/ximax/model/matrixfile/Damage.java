package io.ximax.model.matrixfile;

import java.nio.ByteBuffer;

/** A file that breaks the rules of its own format. {@link MatrixFiles} says which file. */
final class Damage extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Damage(String cause) {
    super(cause);
  }

  static void unless(boolean sound, String cause) {
    if (!sound) {
      throw new Damage(cause);
    }
  }

  /** The next bytes of a buffer, in its byte order. */
  static ByteBuffer take(ByteBuffer in, long length) {
    unless(length >= 0 && length <= in.remaining(), "it is cut short");
    ByteBuffer part = in.slice(in.position(), (int) length).order(in.order());
    in.position(in.position() + (int) length);
    return part;
  }
}
