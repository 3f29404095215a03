package dev.tipjar.inference.speculation.decode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;

/** An index into a class file. ASM reads the constant pool; members are parsed only on demand. */
final class ClassFile {
  private static final int TAG_INVOKE_DYNAMIC = 18;

  final ClassInfo owner;
  final ClassReader reader;
  private final char[] buffer;
  private final int[] fieldOffsets;
  private final int[] methodOffsets;
  private final @Nullable MethodInfo[] methods;
  private final int attributesOffset;

  ClassFile(ClassInfo owner, byte[] bytes) {
    this.owner = owner;
    reader = new ClassReader(bytes);
    buffer = new char[reader.getMaxStringLength()];
    int offset = reader.header + 8 + 2 * reader.readUnsignedShort(reader.header + 6);
    fieldOffsets = new int[reader.readUnsignedShort(offset)];
    offset = index(reader, offset + 2, fieldOffsets);
    methodOffsets = new int[reader.readUnsignedShort(offset)];
    attributesOffset = index(reader, offset + 2, methodOffsets);
    methods = new MethodInfo[methodOffsets.length];
    owner.table.charge(2L * bytes.length);
  }

  /** Notes where each member starts and returns the offset after the last. */
  private static int index(ClassReader reader, int start, int[] members) {
    int offset = start;
    for (int i = 0; i < members.length; i++) {
      members[i] = offset;
      int attributes = reader.readUnsignedShort(offset + 6);
      offset += 8;
      for (; attributes > 0; attributes--) {
        offset += 6 + reader.readInt(offset + 2);
      }
    }
    return offset;
  }

  FieldInfo[] fields(FieldInfo[] inherited, boolean statics) {
    FieldInfo[] fields = Arrays.copyOf(inherited, inherited.length + fieldOffsets.length);
    Map<String, FieldInfo> byName = new HashMap<>();
    Set<String> others = new HashSet<>();
    int count = inherited.length;
    for (int offset : fieldOffsets) {
      String name = utf8(offset + 2);
      if (((reader.readUnsignedShort(offset) & Opcodes.ACC_STATIC) != 0) != statics) {
        others.add(name);
        continue;
      }
      FieldInfo field =
          new FieldInfo(owner, name, FieldInfo.kindOf(utf8(offset + 4).charAt(0)), count);
      fields[count++] = field;
      // Obfuscators give two fields one name. Offsets are found by name, so neither is safe to
      // read.
      if (byName.put(name, field) != null) {
        others.add(name);
      }
    }
    for (int slot = inherited.length; slot < count; slot++) {
      if (others.contains(fields[slot].name)) {
        fields[slot].hide();
      }
    }
    return Arrays.copyOf(fields, count);
  }

  @Nullable MethodInfo method(String name, String descriptorPrefix) {
    for (int i = 0; i < methodOffsets.length; i++) {
      int offset = methodOffsets[i];
      if (utf8(offset + 2).equals(name) && utf8(offset + 4).startsWith(descriptorPrefix)) {
        MethodInfo method = methods[i];
        if (method == null) {
          int access = reader.readUnsignedShort(offset);
          method =
              new MethodInfo(this, access, name, utf8(offset + 4), attribute(offset + 6, "Code"));
          methods[i] = method;
        }
        return method;
      }
    }
    return null;
  }

  /** Returns the offset of an attribute's content, or 0. */
  private int attribute(int tableOffset, String name) {
    int offset = tableOffset + 2;
    for (int left = reader.readUnsignedShort(tableOffset); left > 0; left--) {
      if (utf8(offset).equals(name)) {
        return offset + 6;
      }
      offset += 6 + reader.readInt(offset + 2);
    }
    return 0;
  }

  private String utf8(int offset) {
    return reader.readUTF8(offset, buffer);
  }

  /** Returns the class whose constant pool index stands at an offset. */
  ClassRef classAt(int offset) {
    return owner.reference(reader.readClass(offset, buffer));
  }

  Object constant(int index) {
    return reader.readConst(index, buffer);
  }

  ClassRef memberOwner(int index) {
    return classAt(reader.getItem(index));
  }

  String memberName(int index) {
    return utf8(nameAndType(index));
  }

  String memberDescriptor(int index) {
    return utf8(nameAndType(index) + 2);
  }

  private int nameAndType(int index) {
    return reader.getItem(reader.readUnsignedShort(reader.getItem(index) + 2));
  }

  DynamicSite dynamicSite(int index) {
    int offset = attribute(attributesOffset, "BootstrapMethods") + 2;
    for (int skip = reader.readUnsignedShort(reader.getItem(index)); skip > 0; skip--) {
      offset += 4 + 2 * reader.readUnsignedShort(offset + 2);
    }
    Handle bootstrap = (Handle) constant(reader.readUnsignedShort(offset));
    Object[] arguments = new Object[reader.readUnsignedShort(offset + 2)];
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = constant(reader.readUnsignedShort(offset + 4 + 2 * i));
    }
    return new DynamicSite(
        memberName(index), memberDescriptor(index), bootstrap, Arrays.asList(arguments));
  }

  List<DynamicSite> dynamicSites() {
    List<DynamicSite> sites = new ArrayList<>();
    for (int index = 1; index < reader.getItemCount(); index++) {
      int offset = reader.getItem(index);
      if (offset != 0 && reader.readByte(offset - 1) == TAG_INVOKE_DYNAMIC) {
        sites.add(dynamicSite(index));
      }
    }
    return sites;
  }
}
