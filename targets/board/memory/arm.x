/* Fits the QEMU boards mps2-an385, lm3s6965evb and microbit. An image that never runs can ask for
   more flash. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = DEFINED(_flash_size) ? _flash_size : 256K
  RAM   : ORIGIN = 0x20000000, LENGTH = 16K
}
