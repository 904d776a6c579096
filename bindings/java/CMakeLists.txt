# wta.jar, with the JNI library inside it. It needs a JDK of version 11 or later, and nothing else.

find_package(Java 11 REQUIRED COMPONENTS Development)

# FindJNI would also demand AWT, which a headless JDK lacks. Java knows where its headers are.
execute_process(COMMAND "${Java_JAVA_EXECUTABLE}" -XshowSettings:properties -version
  ERROR_VARIABLE settings)
string(REGEX MATCH "java\\.home = ([^\r\n]*)" home_line "${settings}")
file(TO_CMAKE_PATH "${CMAKE_MATCH_1}" java_home)
file(GLOB platform_folders "${java_home}/include/*")
find_path(WTA_JNI_INCLUDE jni.h HINTS "${java_home}/include" NO_CMAKE_FIND_ROOT_PATH REQUIRED)
find_path(WTA_JNI_PLATFORM_INCLUDE jni_md.h HINTS ${platform_folders} NO_CMAKE_FIND_ROOT_PATH REQUIRED)

set(generated "${CMAKE_CURRENT_BINARY_DIR}/generated")
set(glue_inputs "${CMAKE_CURRENT_SOURCE_DIR}/glue/Generate.java"
  "${PROJECT_SOURCE_DIR}/include/wta.h" "${CMAKE_CURRENT_SOURCE_DIR}/glue/support.c")
add_custom_command(OUTPUT "${generated}/native.c" "${generated}/wta/Native.java"
  COMMAND "${Java_JAVA_EXECUTABLE}" ${glue_inputs} "${generated}"
  DEPENDS ${glue_inputs}
  COMMENT "Generating the JNI glue from wta.h" VERBATIM)

add_library(wta_jni SHARED glue/support.c "${generated}/native.c")
target_compile_features(wta_jni PRIVATE c_std_99)
target_include_directories(wta_jni PRIVATE glue "${WTA_JNI_INCLUDE}" "${WTA_JNI_PLATFORM_INCLUDE}")
target_link_libraries(wta_jni PRIVATE wta::wta_static)
set_target_properties(wta_jni PROPERTIES C_VISIBILITY_PRESET hidden)
if(NOT WIN32)
  # On Windows JNIEXPORT already decides alone.
  wta_export_only(wta_jni JNI_OnLoad "Java_wta_*")
endif()

# Loader.java derives the same name from Java's properties.
string(TOLOWER "${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}" platform)
string(REGEX REPLACE "^darwin-" "macos-" platform "${platform}")
string(REGEX REPLACE "-amd64$" "-x86_64" platform "${platform}")
string(REGEX REPLACE "-arm64$" "-aarch64" platform "${platform}")
string(REGEX REPLACE "-i[3-6]86$" "-x86" platform "${platform}")
string(REGEX REPLACE "-armv[5-8].*$" "-arm" platform "${platform}")

configure_file(pom.xml.in pom.xml @ONLY)
file(CONFIGURE OUTPUT pom.properties CONTENT "groupId=wta\nartifactId=wta\nversion=${PROJECT_VERSION}\n")
file(CONFIGURE OUTPUT manifest.txt CONTENT
  "Automatic-Module-Name: wta\nImplementation-Title: wta\nImplementation-Version: ${PROJECT_VERSION}\n")

set(WTA_JAVAC_FLAGS "" CACHE STRING "A list of further arguments for javac")
set(javac "${Java_JAVAC_EXECUTABLE}" --release 11 -encoding UTF-8 ${WTA_JAVAC_FLAGS})
file(GLOB sources CONFIGURE_DEPENDS src/wta/*.java)
list(APPEND sources "${generated}/wta/Native.java")
set(jar "${PROJECT_BINARY_DIR}/wta.jar")
add_custom_command(OUTPUT "${jar}"
  COMMAND "${CMAKE_COMMAND}" -E rm -rf contents
  COMMAND "${CMAKE_COMMAND}" -E make_directory
    contents/wta/native/${platform} contents/META-INF/maven/wta/wta
  COMMAND ${javac} -d contents ${sources}
  COMMAND "${CMAKE_COMMAND}" -E copy $<TARGET_FILE:wta_jni> contents/wta/native/${platform}
  COMMAND "${CMAKE_COMMAND}" -E copy pom.xml pom.properties contents/META-INF/maven/wta/wta
  COMMAND "${CMAKE_COMMAND}" -E copy
    "${PROJECT_SOURCE_DIR}/LICENSE-APACHE" "${PROJECT_SOURCE_DIR}/LICENSE-MIT" contents/META-INF
  COMMAND "${Java_JAR_EXECUTABLE}" --create --file "${jar}" --manifest manifest.txt -C contents .
  DEPENDS wta_jni ${sources} "${CMAKE_CURRENT_BINARY_DIR}/pom.xml"
  COMMENT "Building wta.jar" VERBATIM)
add_custom_target(wta_jar ALL DEPENDS "${jar}")

set(javadoc_jar "${PROJECT_BINARY_DIR}/wta-javadoc.jar")
add_custom_target(wta_javadoc
  COMMAND "${Java_JAVADOC_EXECUTABLE}" -quiet --release 11 -encoding UTF-8 -Xdoclint:all,-missing
    -windowtitle "wta ${PROJECT_VERSION}" -d "${PROJECT_BINARY_DIR}/javadoc" ${sources}
  COMMAND "${Java_JAR_EXECUTABLE}" --create --file "${javadoc_jar}" -C "${PROJECT_BINARY_DIR}/javadoc" .
  COMMENT "Building the Javadoc" VERBATIM)
add_dependencies(wta_javadoc wta_jni)

if(WTA_BUILD_SAMPLES)
  add_custom_command(OUTPUT "${PROJECT_BINARY_DIR}/samples/Rerank.class"
    COMMAND ${javac} -cp "${jar}" -d "${PROJECT_BINARY_DIR}/samples"
      "${CMAKE_CURRENT_SOURCE_DIR}/sample/Rerank.java"
    DEPENDS wta_jar "${jar}" sample/Rerank.java VERBATIM)
  add_custom_target(wta_rerank ALL DEPENDS "${PROJECT_BINARY_DIR}/samples/Rerank.class")
endif()

if(WTA_INSTALL)
  install(FILES "${jar}" DESTINATION "${CMAKE_INSTALL_DATADIR}/java")
  install(FILES "${javadoc_jar}" DESTINATION "${CMAKE_INSTALL_DATADIR}/java" OPTIONAL)
endif()
