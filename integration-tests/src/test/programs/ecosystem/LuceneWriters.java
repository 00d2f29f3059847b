// expect: pass
// needs: org.apache.lucene:lucene-core:9.12.1
// varies: yes
// runs: 30
import java.io.*;
import java.nio.*;
import java.util.*;
import java.util.concurrent.*;

import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.store.*;

/** Two threads add to one index and commit, while it merges in the background. */
public class LuceneWriters {
  public static void main(String[] args) throws Exception {
    try (Directory directory = new ByteBuffersDirectory(); IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig())) {
      Callable<Long> add = () -> {
        writer.addDocument(List.of(new StringField("by", Thread.currentThread().getName(), Field.Store.YES)));
        return writer.commit();
      };
      FutureTask<Long> other = new FutureTask<>(add);
      new Thread(other).start();
      add.call();
      System.out.print(other.get() + " ");
      writer.forceMerge(1);
      try (DirectoryReader reader = DirectoryReader.open(writer)) {
        assert reader.numDocs() == 2;
        System.out.println(reader.storedFields().document(0).get("by"));
      }
    }
  }
}
