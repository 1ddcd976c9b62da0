#pragma once

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <string>

// This makes a file's bytes appear in memory, read-only, for as long as the object lives.
class mappedFile {
  public:
    explicit mappedFile(const std::string &name) {
        const int descriptor = open(name.c_str(), O_RDONLY);
        if (descriptor < 0) return;
        struct stat status;
        if (fstat(descriptor, &status) == 0) {
            size = static_cast<size_t>(status.st_size);
            void *mapped = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
            if (mapped != MAP_FAILED) start = mapped;
        }
        close(descriptor);
    }

    ~mappedFile() {
        if (start != nullptr) munmap(start, size);
    }

    // A copy would unmap the file a second time.
    mappedFile(const mappedFile &) = delete;
    mappedFile &operator=(const mappedFile &) = delete;

    // This is the address of the first byte, or nullptr if the file could not be mapped.
    const void *data() const { return start; }

  private:
    void *start = nullptr;
    size_t size = 0;
};
