// expect: exception
// explore: not complete
import java.io.*;
import java.lang.ref.*;
import java.nio.channels.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.atomic.*;

/** The copy reads each field, with no instruction of the program. */
public class CloneReadsAVolatile {
  static class Gauge implements Cloneable {
    volatile int level;

    Gauge copy() throws Exception { return (Gauge) super.clone(); }
  }

  public static void main(String[] args) throws Exception {
    Gauge gauge = new Gauge();
    new Thread(() -> { gauge.level = 1; gauge.level = 0; }).start();
    assert gauge.copy().level == 0;
  }
}
