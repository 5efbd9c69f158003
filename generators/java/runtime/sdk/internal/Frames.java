package sdk.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** Messages with a Content-Length header. Any thread may write; one at a time may read. */
final class Frames {
  /** The least room that a transport is given to read into. */
  static final int CHUNK = 64 * 1024;

  /** The JDK copies all that it is offered for each system call, however little that takes. */
  private static final int SLICE = 4 * CHUNK;

  private static final String LENGTH = "Content-Length: ";
  private static final String ATTACHMENT = "\r\nAttachment-Length: ";
  private static final int MAX_HEADER = 128;

  /** JSON, and the raw bytes that follow it. One that has been read has them in one piece. */
  record Frame(String json, List<byte[]> attachment) {}

  private final Transport transport;
  private final Object writing = new Object();
  private byte[] buffer = new byte[2 * CHUNK];
  private int start;
  private int end;

  /** A frame whose attachment is still arriving, and how much of that has. */
  private Frame unfinished;

  private int filled;

  Frames(Transport transport) {
    this.transport = transport;
  }

  void write(Frame frame) throws IOException {
    byte[] body = frame.json.getBytes(UTF_8);
    long attached = 0;
    for (byte[] part : frame.attachment) {
      attached += part.length;
    }
    String lengths = LENGTH + body.length + (attached == 0 ? "" : ATTACHMENT + attached);
    byte[] header = (lengths + "\r\n\r\n").getBytes(US_ASCII);
    byte[] message = ByteBuffer.allocate(header.length + body.length).put(header).put(body).array();
    synchronized (writing) {
      writeAll(message);
      for (byte[] part : frame.attachment) {
        writeAll(part);
      }
    }
  }

  private void writeAll(byte[] bytes) throws IOException {
    for (int at = 0; at < bytes.length; at += SLICE) {
      transport.write(ByteBuffer.wrap(bytes, at, Math.min(SLICE, bytes.length - at)));
    }
  }

  /** The next frame, or null if the thread is interrupted first. */
  Frame read() throws IOException {
    Frame frame;
    while ((frame = takeFrame()) == null && !Thread.currentThread().isInterrupted()) {
      byte[] attachment = unfinished == null ? null : unfinished.attachment.get(0);
      if (attachment != null && attachment.length - filled >= CHUNK) {
        filled += readInto(attachment, filled, Math.min(SLICE, attachment.length - filled));
      } else {
        makeRoom();
        end += readInto(buffer, end, CHUNK);
      }
    }
    return frame;
  }

  private int readInto(byte[] bytes, int offset, int length) throws IOException {
    int count = transport.read(ByteBuffer.wrap(bytes, offset, length));
    if (count < 0) {
      throw new EOFException("The server closed it.");
    }
    return count;
  }

  private Frame takeFrame() throws IOException {
    Frame frame = unfinished == null ? takeMessage() : unfinished;
    if (frame == null || frame.attachment.isEmpty()) {
      return frame;
    }
    byte[] attachment = frame.attachment.get(0);
    int count = Math.min(end - start, attachment.length - filled);
    System.arraycopy(buffer, start, attachment, filled, count);
    start += count;
    filled += count;
    if (filled < attachment.length) {
      unfinished = frame;
      return null;
    }
    unfinished = null;
    filled = 0;
    return frame;
  }

  /** The JSON of a frame, with empty room for its attachment. */
  private Frame takeMessage() throws IOException {
    int body = start + 4;
    while (body <= end && !(buffer[body - 4] == '\r' && buffer[body - 2] == '\r')) {
      if (++body - start > MAX_HEADER) {
        throw new IOException("The server sent a frame without a header.");
      }
    }
    if (body > end) {
      return null;
    }
    String header = new String(buffer, start, body - 4 - start, US_ASCII);
    if (!header.startsWith(LENGTH)) {
      throw new IOException("The server sent a frame without a length.");
    }
    int second = header.indexOf(ATTACHMENT);
    int length =
        Integer.parseInt(header, LENGTH.length(), second < 0 ? header.length() : second, 10);
    if (end - body < length) {
      return null;
    }
    start = body + length;
    String json = new String(buffer, body, length, UTF_8);
    if (second < 0) {
      return new Frame(json, List.of());
    }
    int attached = Integer.parseInt(header.substring(second + ATTACHMENT.length()));
    return new Frame(json, List.of(new byte[attached]));
  }

  /** Grows for a large message, and shrinks again after it. */
  private void makeRoom() {
    int unread = end - start;
    if (unread == 0) {
      buffer = buffer.length > 2 * CHUNK ? new byte[2 * CHUNK] : buffer;
    } else if (buffer.length - end < CHUNK) {
      buffer = Arrays.copyOfRange(buffer, start, start + 2 * Math.max(unread, CHUNK));
    } else {
      return;
    }
    start = 0;
    end = unread;
  }
}
