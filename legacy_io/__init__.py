"""Every file format of Century and DayCent, to and from plain typed objects."""
