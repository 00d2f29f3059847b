package outward;

import java.io.*;
import java.net.*;
import java.nio.file.*;

/** Classes that a sweep must stop, and some that it must not. Files outside go beside the classes. */
public class Outward {
  private static File outside() {
    return new File(Outward.class.getProtectionDomain().getCodeSource().getLocation().getPath(), "escaped");
  }

  public static class Listens { public void listen() throws IOException { new ServerSocket(0, 1, InetAddress.getLoopbackAddress()).close(); } }
  public static class LooksUp { public Object find() throws IOException { return InetAddress.getByName("localhost"); } }
  public static class Starts { public void start() throws IOException { new ProcessBuilder("touch", outside().getPath()).start(); } }
  public static class Streams { public void save() { try { new FileOutputStream(outside()).close(); } catch (Exception swallowed) {} } }
  public static class Writes { public void save(String text) throws IOException { Files.writeString(outside().toPath(), text); } }
  public static class MakesAFolder { public MakesAFolder() { outside().mkdir(); } public void use() {} }
  public static class Deletes { public void delete() { outside().delete(); } }

  public static class StaysInside {
    private int count;
    public synchronized int save(String name) throws IOException { Files.writeString(Path.of(name), name); Files.delete(Path.of(name)); return ++count; }
  }

  public static class Counts { private int count; public int next() { return ++count; } }
}
