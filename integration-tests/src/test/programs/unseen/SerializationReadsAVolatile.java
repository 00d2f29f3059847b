// expect: exception
// explore: not complete
import java.io.*;
import java.lang.ref.*;
import java.nio.channels.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.atomic.*;

/** The stream reads the fields of an object, and of those that it leads to. */
public class SerializationReadsAVolatile {
  static class Gauge implements Serializable { volatile int level; }

  record Panel(Gauge gauge) implements Serializable {}

  public static void main(String[] args) throws Exception {
    Gauge gauge = new Gauge();
    new Thread(() -> { gauge.level = 1; gauge.level = 0; }).start();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) { out.writeObject(new Panel(gauge)); }
    assert bytes.toByteArray()[bytes.size() - 1] == 0;
  }
}
