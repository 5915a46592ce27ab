package stage

import (
	"errors"
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

func TestWhereSyncFSIsTrusted(t *testing.T) {
	for _, c := range []struct {
		fileSystem uint32
		release    string
		want       bool
	}{
		{unix.EXT4_SUPER_MAGIC, "6.1.0-18-amd64", true},
		{unix.XFS_SUPER_MAGIC, "5.8.0", true},
		{unix.XFS_SUPER_MAGIC, "4.18.0-553.el8", false},
		{unix.NFS_SUPER_MAGIC, "6.1.0", false},
		{unix.SMB2_SUPER_MAGIC, "6.1.0", false},
		{unix.FUSE_SUPER_MAGIC, "6.1.0", false},
	} {
		if trustsSyncFS(c.fileSystem, c.release) != c.want {
			t.Errorf("%+v", c)
		}
	}
}

func TestWithoutSyncFSEachFileIsSynced(t *testing.T) {
	inject(t, &syncFS, func(int) error { return errors.ErrUnsupported })
	replaceSync(t, func(*os.File) error { return errFull })
	wantErr(t, syncMany(folderOf(t, map[string]string{"a": ""}), []string{"a"}), errFull)
}
