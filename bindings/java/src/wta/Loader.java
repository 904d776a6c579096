package wta;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Locale;

/** Loads the JNI library: from where a property says, or else out of the jar. */
final class Loader {
    private static final String FILE = System.mapLibraryName("wta_jni");
    private static final String PREFIX = "wta-jni-";

    private Loader() {}

    static void load() {
        String chosen = System.getProperty("wta.library.path");
        if (chosen != null) {
            Path path = Path.of(chosen).toAbsolutePath();
            System.load((Files.isDirectory(path) ? path.resolve(FILE) : path).toString());
            return;
        }
        Path parent =
                Path.of(System.getProperty("wta.tmpdir", System.getProperty("java.io.tmpdir")));
        try (InputStream library =
                        Loader.class.getResourceAsStream("native/" + platform() + "/" + FILE)) {
            if (library == null) {
                throw new UnsatisfiedLinkError("this wta.jar has no native library for "
                        + platform() + "; build " + FILE
                        + " and name it in the property wta.library.path");
            }
            extractAndLoad(library, parent.toAbsolutePath());
        } catch (IOException cause) {
            throw failure(parent, cause);
        }
    }

    private static void extractAndLoad(InputStream library, Path parent) throws IOException {
        Files.createDirectories(parent);
        removeLeftovers(parent);
        Path folder =
                Files.createTempDirectory(parent, PREFIX + ProcessHandle.current().pid() + "-");
        try {
            Files.copy(library, folder.resolve(FILE));
            System.load(folder.resolve(FILE).toString());
        } catch (UnsatisfiedLinkError cause) {
            throw failure(parent, cause);
        } finally {
            remove(folder);
        }
    }

    /**
     * Windows cannot delete a loaded library, so there a later process does, once its user is
     * gone.
     */
    private static void removeLeftovers(Path parent) throws IOException {
        if (!platform().startsWith("windows")) {
            return;
        }
        try (DirectoryStream<Path> folders = Files.newDirectoryStream(parent, PREFIX + "*")) {
            for (Path folder : folders) {
                String owner = folder.getFileName()
                                       .toString()
                                       .substring(PREFIX.length())
                                       .split("-", -1)[0];
                if (owner.matches("\\d{1,18}") && ProcessHandle.of(Long.parseLong(owner)).isEmpty()
                        && Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
                    remove(folder);
                }
            }
        }
    }

    private static void remove(Path folder) {
        // File.delete does not throw: a copy that has to stay is no reason to fail.
        folder.resolve(FILE).toFile().delete();
        folder.toFile().delete();
    }

    private static UnsatisfiedLinkError failure(Path parent, Throwable cause) {
        UnsatisfiedLinkError error = new UnsatisfiedLinkError("cannot load " + FILE + " through "
                + parent + " (" + cause + "); the property wta.tmpdir chooses another folder");
        error.initCause(cause);
        return error;
    }

    /** Such as linux-x86_64. CMakeLists.txt derives the same name from CMake's variables. */
    private static String platform() {
        String system = System.getProperty("os.name")
                                .toLowerCase(Locale.ROOT)
                                .replaceFirst("^mac.*", "macos")
                                .replaceFirst(" .*", "");
        String processor = System.getProperty("os.arch")
                                   .toLowerCase(Locale.ROOT)
                                   .replace("amd64", "x86_64")
                                   .replace("arm64", "aarch64")
                                   .replaceFirst("^i[3-6]86$", "x86");
        return system + "-" + processor;
    }
}
