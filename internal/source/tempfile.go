package source

import "os"

// A TempFile is a file in the system's temporary folder that is removed when it is closed.
type TempFile struct {
	*os.File
	unlinked bool
}

// NewTempFile creates an empty TempFile. Where an open file can be removed, that is
// done at once, so that not even a kill leaves it behind.
func NewTempFile() (*TempFile, error) {
	file, err := os.CreateTemp("", "imf-tev-*")
	if err != nil {
		return nil, err
	}
	unlinked := os.Remove(file.Name()) == nil
	return &TempFile{file, unlinked}, nil
}

// Close closes the file and removes it.
func (f *TempFile) Close() error {
	err := f.File.Close()
	if !f.unlinked {
		os.Remove(f.Name())
	}
	return err
}
