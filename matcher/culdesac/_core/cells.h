/* Eight cells of a row as one vector, which with AVX2 is one register and one store. */
#ifndef CULDESAC_CELLS_H
#define CULDESAC_CELLS_H

typedef int cds_cells __attribute__((vector_size(32), aligned(4), may_alias));

#define cds_load_cells(from) (*(const cds_cells *)(from))
#define cds_store_cells(to, cells) (*(cds_cells *)(to) = (cells))

/* All ones in one cell, and zero in the others. A window on a table is fast on any CPU. */
static const int cds_one_cell[15] = {0, 0, 0, 0, 0, 0, 0, -1, 0, 0, 0, 0, 0, 0, 0};
#define cds_cell_mask(place) cds_load_cells(cds_one_cell + 7 - (place))

#define cds_with_cell(cells, mask, value) (((cells) & ~(mask)) | ((mask) & (value)))

#endif
