package stage

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// startWriteback is a hint: any failure shows again in the final sync.
func startWriteback(f *os.File, offset, size int64) {
	unix.SyncFileRange(int(f.Fd()), offset, size, unix.SYNC_FILE_RANGE_WRITE)
}

// syncFS is replaced by tests.
var syncFS = unix.Syncfs

// syncMany syncs the whole file system in one call where that can be trusted. If
// it fails, the fault may lie in somebody else's file, so ours are asked one by one.
func syncMany(dir string, names []string) error {
	f, err := os.Open(dir)
	if err != nil {
		return syncEach(dir, names)
	}
	defer f.Close()
	if canSyncWhole(f) && syncFS(int(f.Fd())) == nil {
		return nil
	}
	return syncEach(dir, names)
}

// canSyncWhole reports whether syncfs can be trusted for the file system of f.
func canSyncWhole(f *os.File) bool {
	var disk unix.Statfs_t
	var system unix.Utsname
	if unix.Fstatfs(int(f.Fd()), &disk) != nil || unix.Uname(&system) != nil {
		return false
	}
	return trustsSyncFS(uint32(disk.Type), unix.ByteSliceToString(system.Release[:]))
}

// trustsSyncFS reports whether syncfs is as good as an fsync of each file. Before
// Linux 5.8 it hid failed writes (syncfs(2)), and a network or FUSE file system
// need not pass it on to its server.
func trustsSyncFS(fileSystem uint32, release string) bool {
	var major, minor int
	fmt.Sscanf(release, "%d.%d", &major, &minor)
	if major < 5 || major == 5 && minor < 8 {
		return false
	}
	switch fileSystem {
	case unix.EXT4_SUPER_MAGIC, unix.XFS_SUPER_MAGIC, unix.BTRFS_SUPER_MAGIC, unix.F2FS_SUPER_MAGIC,
		unix.TMPFS_MAGIC, unix.OVERLAYFS_SUPER_MAGIC:
		return true
	}
	return false
}
