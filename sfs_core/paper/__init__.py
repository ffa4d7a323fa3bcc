"""The numbers that Gunnarsson, Leder and Foo (2021) give, and ours beside them."""
