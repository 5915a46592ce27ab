package s3fs

import (
	"bytes"
	"container/list"
	"sync"
)

const (
	// blockSize holds the header metadata of most track files, and most of a
	// package's XML files, in one request.
	blockSize = 64 << 10

	cacheSize = 8 << 20
)

type blockID struct {
	bucket    *bucket
	key, etag string
	number    int64
}

type block struct {
	id   blockID
	data []byte
}

// A blockCache keeps the blocks that were used last. All files share it, as a job
// opens the same one several times.
type blockCache struct {
	mu    sync.Mutex
	byID  map[blockID]*list.Element
	byAge list.List // of block, the newest first
	size  int
}

func (c *blockCache) get(id blockID) []byte {
	c.mu.Lock()
	defer c.mu.Unlock()
	el := c.byID[id]
	if el == nil {
		return nil
	}
	c.byAge.MoveToFront(el)
	return el.Value.(block).data
}

func (c *blockCache) put(id blockID, data []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byID == nil {
		c.byID = map[blockID]*list.Element{}
	}
	if c.byID[id] != nil {
		return
	}
	c.byID[id] = c.byAge.PushFront(block{id, bytes.Clone(data)})
	c.size += len(data)
	for c.size > cacheSize {
		oldest := c.byAge.Remove(c.byAge.Back()).(block)
		delete(c.byID, oldest.id)
		c.size -= len(oldest.data)
	}
}
