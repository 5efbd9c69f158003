package sdk.internal;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/** Reads a file of frames in pieces of random sizes, and answers each with its JSON, rewritten. */
final class JsonEcho implements Transport {
  private final Random random = new Random(1);
  private final ByteArrayInputStream input;

  private JsonEcho(byte[] input) {
    this.input = new ByteArrayInputStream(input);
  }

  public static void main(String[] args) throws IOException {
    var frames = new Frames(new JsonEcho(Files.readAllBytes(Path.of(args[0]))));
    try {
      while (true) {
        Frames.Frame frame = frames.read();
        frames.write(new Frames.Frame(rewrite(frame.json()), frame.attachment()));
      }
    } catch (EOFException end) {
      System.out.flush();
    }
  }

  private static String rewrite(String text) {
    try {
      return JsonWriter.write(JsonReader.parse(text), JsonEcho::zeroOrRefuse);
    } catch (IllegalArgumentException refused) {
      return "refused";
    }
  }

  /** JavaScript prints -0 as 0, and cannot print the infinities. */
  private static Object zeroOrRefuse(Object number) {
    if (((Number) number).doubleValue() != 0) {
      throw new IllegalArgumentException();
    }
    return 0;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    byte[] piece = input.readNBytes(1 + random.nextInt(1 << random.nextInt(17)));
    into.put(piece);
    return piece.length == 0 ? -1 : piece.length;
  }

  @Override
  public void write(ByteBuffer bytes) {
    System.out.write(bytes.array(), bytes.position(), bytes.remaining());
  }

  @Override
  public void close() {}
}
