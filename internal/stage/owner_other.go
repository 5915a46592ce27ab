//go:build !unix

package stage

import "io/fs"

// ownerOf finds none on Windows, where a new file takes its access from its folder.
func ownerOf(fs.FileInfo) (user, group int, ok bool) { return 0, 0, false }
