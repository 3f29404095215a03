package dev.tipjar.it.coexist;

import static org.mockito.Mockito.CALLS_REAL_METHODS;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.mockConstruction;
import static org.mockito.Mockito.mockStatic;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.spy;
import static org.mockito.Mockito.when;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.concurrent.Callable;
import org.mockito.MockedConstruction;
import org.mockito.MockedStatic;

/** Mocks the classes that the agent patches or uses, reads real files meanwhile, and tells all. */
public final class Mocker {

  private Mocker() {}

  /** Takes the directory of {@link MixedReads}. */
  public static void main(String[] arguments) throws Exception {
    File table = new File(arguments[0], MixedReads.TABLE);
    File[] small = new File(arguments[0], MixedReads.SMALL).listFiles();
    // These come first, while the agent has yet to look the mount up.
    mockConstructions(table);
    mockStatics(small);
    mockInstances();
    spyOnRealFiles(table);
    MixedReads.main(arguments);
  }

  private static void mockConstructions(File table) throws IOException {
    try (MockedConstruction<FileInputStream> streams = mockConstruction(FileInputStream.class);
        MockedConstruction<File> files = mockConstruction(File.class);
        RandomAccessFile real = new RandomAccessFile(table, "r")) {
      show("real", real::readLong);
      show("constructed", () -> new FileInputStream(new File("absent")).read());
      show("streams", () -> streams.constructed().size());
      show("files", () -> files.constructed().size());
    }
  }

  private static void mockStatics(File[] small) throws IOException {
    try (MockedStatic<Files> files = mockStatic(Files.class)) {
      long bytes = 0;
      for (int index = 0; index < small.length / 2; index++) {
        try (FileInputStream in = new FileInputStream(small[index])) {
          bytes += in.readAllBytes().length;
        }
      }
      // A delete has the agent close what it opened ahead, on this thread.
      for (File file : small) {
        bytes += new File("absent", file.getName()).delete() ? 1 : 0;
      }
      System.out.println("bytes " + bytes);
      files.verifyNoInteractions();
    }
  }

  private static void mockInstances() throws IOException {
    FileInputStream stream = mock(FileInputStream.class);
    when(stream.read()).thenReturn(42);
    show("read", stream::read);
    show("getFD", stream::getFD);
    FileChannel channel = mock(FileChannel.class);
    when(channel.size()).thenReturn(7L);
    show("size", channel::size);
    File directory = mock(File.class);
    when(directory.list()).thenReturn(new String[] {"only"});
    show("list", () -> directory.list()[0]);
    show("valid", mock(FileDescriptor.class)::valid);

    // Its natives find no descriptor.
    RandomAccessFile hollow = mock(RandomAccessFile.class, CALLS_REAL_METHODS);
    show("hollow read", hollow::read);
    show("hollow length", hollow::length);
    show("hollow getFilePointer", hollow::getFilePointer);
  }

  private static void spyOnRealFiles(File table) throws IOException {
    File watched = spy(table);
    try (RandomAccessFile real = new RandomAccessFile(watched, "r");
        RandomAccessFile file = spy(real)) {
      for (long at = 0; at < 500_000; at += 50_000) {
        file.seek(at);
        show("spied", () -> file.read() + " " + real.read() + " " + real.getFilePointer());
      }
      show("isFile", watched::isFile);
      show("calls of the file", () -> mockingDetails(file).getInvocations().size());
      show("calls of its name", () -> mockingDetails(watched).getInvocations().size());
    }
  }

  private static void show(String label, Callable<?> action) {
    try {
      System.out.println(label + " " + action.call());
    } catch (Exception e) {
      System.out.println(label + " " + e);
    }
  }
}
