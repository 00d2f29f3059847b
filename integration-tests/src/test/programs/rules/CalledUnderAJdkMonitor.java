// expect: pass
// runs: 40
import java.io.*;
import java.util.*;
import java.util.logging.*;
import java.util.zip.*;

/** The JDK calls the program while it holds a monitor, and two threads use the same object. */
public class CalledUnderAJdkMonitor {
  static volatile int calls;

  static class Out extends OutputStream {
    public void write(int b) {
      calls++;
    }

    public void flush() {
      calls++;
    }

    public void close() {
      calls++;
    }
  }

  static class In extends InputStream {
    public int read() {
      calls++;
      return 'a';
    }

    public int read(byte[] b, int o, int n) {
      calls++;
      b[o] = 'a';
      return 1;
    }
  }

  static class Chars extends Writer {
    public void write(char[] c, int o, int n) {
      calls++;
    }

    public void flush() {
      calls++;
    }

    public void close() {
      calls++;
    }
  }

  static class Text {
    public String toString() {
      calls++;
      return "t";
    }

    public int hashCode() {
      calls++;
      return 1;
    }
  }

  static class Odd extends Exception {
    public String getMessage() {
      calls++;
      return "m";
    }
  }

  interface Use {
    void run() throws Exception;
  }

  static Use use(String name) throws Exception {
    switch (name) {
      case "sameTrace":
        {
          Odd odd = new Odd();
          PrintWriter w = new PrintWriter(new Chars());
          return () -> {
            odd.printStackTrace(w);
            w.println();
          };
        }
      case "printf":
        return () -> System.out.printf("%s%n", new Text());
      case "printWriter":
        {
          PrintWriter s = new PrintWriter(new Out(), true);
          return () -> s.printf("%s", new Text());
        }
      case "bufferedIn":
        {
          InputStream s = new BufferedInputStream(new In(), 1);
          return () -> {
            s.read();
            s.available();
          };
        }
      case "encoder":
        {
          Writer s = new OutputStreamWriter(new Out());
          return () -> {
            s.write("a");
            s.flush();
          };
        }
      case "data":
        {
          DataOutputStream s = new DataOutputStream(new Out());
          return () -> s.write(1);
        }
      case "writeTo":
        {
          ByteArrayOutputStream s = new ByteArrayOutputStream();
          return () -> {
            s.write(1);
            s.writeTo(new Out());
          };
        }
      case "transferTo":
        {
          ByteArrayInputStream s = new ByteArrayInputStream(new byte[3]);
          return () -> {
            s.transferTo(new Out());
            s.read();
          };
        }
      case "zip":
        {
          ZipOutputStream s = new ZipOutputStream(new Out());
          ZipEntry e = new ZipEntry("a");
          e.setMethod(0);
          e.setSize(100);
          e.setCrc(0);
          s.putNextEntry(e);
          return () -> s.write(new byte[2], 0, 2);
        }
      case "handler":
        {
          StreamHandler h =
              new StreamHandler(
                  new Out(),
                  new java.util.logging.Formatter() {
                    public String format(LogRecord r) {
                      calls++;
                      return "x";
                    }
                  });
          return () -> {
            h.publish(new LogRecord(Level.INFO, "m"));
            h.flush();
          };
        }
      case "initCause":
        {
          Throwable t = new Throwable((Throwable) null);
          return () -> {
            try {
              t.initCause(new Odd());
            } catch (IllegalStateException e) {
              t.getCause();
            }
          };
        }
      case "url":
        {
          var u =
              new java.net.URL(
                  null,
                  "x:y",
                  new java.net.URLStreamHandler() {
                    protected java.net.URLConnection openConnection(java.net.URL u) {
                      return null;
                    }

                    protected int hashCode(java.net.URL u) {
                      calls++;
                      return -1;
                    }
                  });
          return () -> u.hashCode();
        }
      case "secure":
        {
          var r =
              new java.security.SecureRandom(
                  new java.security.SecureRandomSpi() {
                    protected void engineSetSeed(byte[] s) {}

                    protected void engineNextBytes(byte[] b) {
                      calls++;
                    }

                    protected byte[] engineGenerateSeed(int n) {
                      calls++;
                      return new byte[n];
                    }
                  },
                  null) {};
          return () -> r.generateSeed(1);
        }
      default:
        throw new Error(name);
    }
  }

  public static void main(String[] args) throws Exception {
    for (String name :
        "sameTrace printf printWriter bufferedIn encoder data writeTo transferTo zip handler initCause url secure"
            .split(" ")) {
      Use use = use(name);
      Runnable body =
          () -> {
            try {
              use.run();
            } catch (Exception e) {
              throw new RuntimeException(e);
            }
          };
      Thread a = new Thread(body), b = new Thread(body);
      a.start();
      b.start();
      a.join();
      b.join();
    }
  }
}
