package dev.serialize.internal.debug;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** A JDWP command or reply, with its header. */
final class Packet {
  private static final int HEADER = 11;
  private static final int MAX_BYTES = 1 << 30;
  private static final int REPLY = 0x80;

  final byte[] bytes;

  private Packet(byte[] bytes) {
    this.bytes = bytes;
  }

  /** The command is its set times 256 plus its number in that set. */
  static Packet command(int id, int command, byte[]... parts) {
    int length = HEADER + Arrays.stream(parts).mapToInt(part -> part.length).sum();
    ByteBuffer buffer = ByteBuffer.allocate(length);
    buffer.putInt(length).putInt(id).put((byte) 0).putShort((short) command);
    Arrays.stream(parts).forEach(buffer::put);
    return new Packet(buffer.array());
  }

  static Packet read(InputStream stream) throws IOException {
    DataInputStream in = new DataInputStream(stream);
    int length = in.readInt();
    if (length < HEADER || length > MAX_BYTES) {
      throw new IOException("not a JDWP packet");
    }
    byte[] bytes = ByteBuffer.allocate(length).putInt(length).array();
    in.readFully(bytes, Integer.BYTES, length - Integer.BYTES);
    return new Packet(bytes);
  }

  static byte[] number(int value) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(value).array();
  }

  static byte[] string(String text) {
    byte[] utf8 = text.getBytes(UTF_8);
    return ByteBuffer.allocate(Integer.BYTES + utf8.length).putInt(utf8.length).put(utf8).array();
  }

  static byte[] take(ByteBuffer buffer, int length) {
    byte[] taken = new byte[length];
    buffer.get(taken);
    return taken;
  }

  static String takeString(ByteBuffer buffer) {
    return new String(take(buffer, buffer.getInt()), UTF_8);
  }

  int id() {
    return ByteBuffer.wrap(bytes).getInt(4);
  }

  boolean isReply() {
    return (bytes[8] & REPLY) != 0;
  }

  /** The command, or the error code of a reply. */
  int code() {
    return ByteBuffer.wrap(bytes).getChar(9);
  }

  ByteBuffer data() {
    return ByteBuffer.wrap(bytes).position(HEADER);
  }
}
