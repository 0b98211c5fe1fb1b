package io.ximax.search.checkpoint;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;

/**
 * The bytes of a checkpoint: the line {"format": 1}, a big-endian body, and a CRC-32C of all that.
 * Format 2 ends its body with the objective's progress, and is written only where there is any.
 * Later formats keep the line and the checksum, so that a newer file is told from a damaged one.
 */
final class CheckpointCodec {
  private static final int FORMAT = 2;
  private static final Pattern HEADER = Pattern.compile("\\{\"format\": (\\d{1,9})}\n");

  private CheckpointCodec() {}

  static byte[] encode(Checkpoint checkpoint) {
    double[] progress = checkpoint.progress();
    int size = 64 + 8 * progress.length;
    for (Checkpoint.TrackState track : checkpoint.tracks()) {
      size +=
          64
              + 3 * track.name().length()
              + 12 * track.scores().length
              + 8 * (track.origin().length + track.best().length + track.history().length);
    }
    ByteBuffer out = ByteBuffer.allocate(size);
    out.put(
        ("{\"format\": " + (progress.length == 0 ? 1 : FORMAT) + "}\n")
            .getBytes(StandardCharsets.US_ASCII));
    out.putDouble(checkpoint.seconds()).putInt(checkpoint.tracks().size());
    for (Checkpoint.TrackState track : checkpoint.tracks()) {
      byte[] name = track.name().getBytes(StandardCharsets.UTF_8);
      out.putInt(name.length)
          .put(name)
          .putInt(track.legs())
          .put((byte) (track.finished() ? 1 : 0))
          .putLong(track.evaluations());
      for (double[] values :
          List.of(track.origin(), track.best(), track.history(), track.scores())) {
        put(values, out);
      }
      out.asIntBuffer().put(track.hashes());
      out.position(out.position() + 4 * track.hashes().length);
    }
    if (progress.length > 0) {
      put(progress, out);
    }
    out.putInt(checksum(out.array(), out.position()));
    return Arrays.copyOf(out.array(), out.position());
  }

  private static void put(double[] values, ByteBuffer out) {
    out.putInt(values.length).asDoubleBuffer().put(values);
    out.position(out.position() + 8 * values.length);
  }

  /**
   * Returns nothing for damaged bytes.
   *
   * @throws IOException if they are sound, but of a newer format
   */
  static Optional<Checkpoint> decode(byte[] bytes) throws IOException {
    Matcher header =
        HEADER.matcher(new String(bytes, 0, Math.min(bytes.length, 32), StandardCharsets.US_ASCII));
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (!header.lookingAt() || in.getInt(bytes.length - 4) != checksum(bytes, bytes.length - 4)) {
      return Optional.empty();
    }
    if (Integer.parseInt(header.group(1)) > FORMAT) {
      throw new IOException(
          "the checkpoint has format "
              + header.group(1)
              + ", but this version of ximax reads only up to format "
              + FORMAT
              + "; use a newer ximax");
    }
    double seconds = in.position(header.end()).getDouble();
    List<Checkpoint.TrackState> tracks = new ArrayList<>();
    for (int count = in.getInt(); count > 0; count--) {
      tracks.add(track(in));
    }
    return Optional.of(
        new Checkpoint(
            seconds, tracks, Integer.parseInt(header.group(1)) < 2 ? new double[0] : doubles(in)));
  }

  private static Checkpoint.TrackState track(ByteBuffer in) {
    byte[] name = new byte[in.getInt()];
    int legs = in.get(name).getInt();
    boolean finished = in.get() != 0;
    long evaluations = in.getLong();
    double[] origin = doubles(in);
    double[] best = doubles(in);
    double[] history = doubles(in);
    double[] scores = doubles(in);
    int[] hashes = new int[scores.length];
    in.asIntBuffer().get(hashes);
    in.position(in.position() + 4 * hashes.length);
    return new Checkpoint.TrackState(
        new String(name, StandardCharsets.UTF_8),
        legs,
        finished,
        evaluations,
        origin,
        best,
        history,
        scores,
        hashes);
  }

  private static double[] doubles(ByteBuffer in) {
    double[] values = new double[in.getInt()];
    in.asDoubleBuffer().get(values);
    in.position(in.position() + 8 * values.length);
    return values;
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
