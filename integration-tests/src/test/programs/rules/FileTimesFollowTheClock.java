// expect: pass
// runs: 10
import java.io.File;
import java.io.FileOutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** Each way to make or write a file stamps it with the time that the program sees. */
public class FileTimesFollowTheClock {
  static void isAged(File file, long seconds) {
    long age = (System.currentTimeMillis() - file.lastModified()) / 1000;
    assert age == seconds : file.getName() + " is " + age + " s old";
  }

  public static void main(String[] args) throws Exception {
    File folder = Files.createTempDirectory("times").toFile();
    folder.deleteOnExit();
    File[] files = new File[5];
    for (int i = 0; i < files.length; i++) {
      files[i] = new File(folder, "file" + i);
      files[i].deleteOnExit();
    }
    files[0].createNewFile();
    Thread.sleep(10_000);
    files[1].mkdir();
    Path draft = Files.writeString(folder.toPath().resolve("draft"), "a");
    Thread.sleep(10_000);
    Files.move(draft, files[2].toPath());
    BasicFileAttributes before;
    try (FileOutputStream out = new FileOutputStream(files[3]);
        RandomAccessFile random = new RandomAccessFile(files[4], "rw")) {
      random.write(1);
      before = Files.readAttributes(files[4].toPath(), BasicFileAttributes.class);
      Thread.sleep(10_000);
      out.write(1);
      Thread.sleep(10_000);
      random.seek(0);
      random.write(2);
    }
    long[] ages = {40, 30, 30, 10, 0};
    for (int i = 0; i < files.length; i++) {
      isAged(files[i], ages[i]);
    }
    assert files[4].lastModified() - before.lastModifiedTime().toMillis() >= 20_000;
    long later = (System.currentTimeMillis() / 1000 + 3600) * 1000;
    files[0].setLastModified(later);
    assert files[0].lastModified() == later;
    Path code = Path.of(FileTimesFollowTheClock.class.getResource("FileTimesFollowTheClock.class").toURI());
    assert Files.getLastModifiedTime(code).toMillis() <= System.currentTimeMillis();
  }
}
