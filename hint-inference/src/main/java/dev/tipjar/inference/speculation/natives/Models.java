package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.interpreter.Model;
import dev.tipjar.inference.speculation.interpreter.ModelSource;
import org.jspecify.annotations.Nullable;

/** The table of all models. */
public final class Models implements ModelSource {
  private final SpeculatedFiles files;
  private @Nullable Thread thread;

  public Models(SpeculatedFiles files) {
    this.files = files;
  }

  /** Sets the thread that speculated code believes it runs on. */
  public void impersonate(@Nullable Thread stalled) {
    thread = stalled;
  }

  @Nullable Thread thread() {
    return thread;
  }

  @Override
  public @Nullable Model modelOf(MethodInfo method) {
    if (!method.owner.isJdk) {
      return null;
    }
    Model model = FixedModel.of(method);
    if (model == null) {
      model = LangModel.of(method, this);
    }
    if (model != null) {
      return model;
    }
    return switch (method.owner.name) {
      case "jdk/internal/misc/Unsafe" -> UnsafeModel.of(method);
      case "java/lang/Math", "java/lang/StrictMath" -> MathModel.of(method);
      case "java/lang/Class", "java/lang/reflect/Array", "java/lang/reflect/Method" ->
          ReflectionModel.of(method);
      case "java/nio/Buffer" -> CursorModel.of(method);
      case "java/nio/HeapByteBuffer" -> ByteBufferModel.of(method);
      case "java/lang/StringLatin1", "java/lang/StringCoding" -> TextModel.of(method);
      case "java/util/zip/Inflater" -> InflaterModel.of(method);
      case "java/io/RandomAccessFile", "java/io/FileInputStream", "sun/nio/ch/FileChannelImpl" ->
          DescriptorModel.of(method, files);
      case "java/io/File", "sun/nio/fs/UnixChannelFactory", "sun/nio/fs/UnixNativeDispatcher" ->
          PathModel.of(method, files);
      default -> null;
    };
  }

  /** Tells whether a thread can stall below this method, so that its frames end there. */
  public boolean isRead(MethodInfo method) {
    return modelOf(method) instanceof DescriptorModel;
  }
}
