#include "base/WholeFile.h"

#include "base/Descriptors.h"

#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace subsume::base {

namespace {

using Path = char[PATH_MAX];

bool leadsTo(const char *path, const struct stat &file) {
  struct stat found{};
  return S_ISREG(file.st_mode) && stat(path, &found) == 0 &&
         found.st_dev == file.st_dev && found.st_ino == file.st_ino;
}

/// Gives false if there is no room for it.
bool replaceLastPart(Path &path, const char *name) {
  char *slash = strrchr(path, '/');
  char *last = slash && *name != '/' ? slash + 1 : path;
  size_t room = path + sizeof path - last;
  return static_cast<size_t>(snprintf(last, room, "%s", name)) < room;
}

/// Unlike realpath, this follows a link to a file that is yet to be made.
int followLinks(const char *path, Path &target) {
  constexpr int mostLinks = 40;
  Path link;
  target[0] = '\0';
  for (int count = 0; count < mostLinks; ++count, path = link) {
    if (!replaceLastPart(target, path))
      return ENAMETOOLONG;
    ssize_t length = readlink(target, link, sizeof link - 1);
    if (length < 0)
      return 0;
    link[length] = '\0';
  }
  return ELOOP;
}

int writeAndClose(int descriptor, const char *bytes, size_t length) {
  int error = writeAll(descriptor, bytes, length);
  return close(descriptor) != 0 && error == 0 ? errno : error;
}

int writeInPlace(const char *path, const char *bytes, size_t length) {
  int descriptor = open(path, O_WRONLY | O_CLOEXEC);
  return descriptor < 0 ? errno : writeAndClose(descriptor, bytes, length);
}

/// An empty file has nothing to lose, and its maker may be holding it open.
int fillEmptyFile(const char *path, const char *bytes, size_t length) {
  int error = writeInPlace(path, bytes, length);
  return error != 0 && truncate(path, 0) != 0 ? errno : error;
}

int renameDraft(const char *path, const char *bytes, size_t length,
                mode_t mode) {
  Path target, draft;
  if (int error = followLinks(path, target))
    return error;
  int descriptor = -1;
  for (unsigned attempt = 0; descriptor < 0; ++attempt) {
    char name[64];
    snprintf(name, sizeof name, ".subsume-%d-%u", getpid(), attempt);
    memcpy(draft, target, sizeof draft);
    if (!replaceLastPart(draft, name))
      return ENAMETOOLONG;
    descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (descriptor < 0 && errno != EEXIST)
      return errno;
  }
  int error = writeAndClose(descriptor, bytes, length);
  if (error == 0 && rename(draft, target) != 0)
    error = errno;
  if (error != 0)
    unlink(draft);
  return error;
}

} // namespace

bool isSameFile(const char *first, const char *second) {
  struct stat file{};
  return stat(second, &file) == 0 && leadsTo(first, file);
}

bool isSameFile(const char *path, int descriptor) {
  struct stat file{};
  return fstat(descriptor, &file) == 0 && leadsTo(path, file);
}

int writeWholeFile(const char *path, const char *bytes, size_t length,
                   mode_t mode) {
  struct stat older{};
  bool exists = stat(path, &older) == 0;
  if (exists && !S_ISREG(older.st_mode))
    return writeInPlace(path, bytes, length);
  if (exists && access(path, W_OK) != 0)
    return errno;

  // A signal that ends the process waits until no draft is left.
  sigset_t all, previous;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &previous);
  int error = exists && older.st_size == 0
                  ? fillEmptyFile(path, bytes, length)
                  : renameDraft(path, bytes, length,
                                exists ? older.st_mode & 0777 : mode);
  pthread_sigmask(SIG_SETMASK, &previous, nullptr);
  return error;
}

} // namespace subsume::base
